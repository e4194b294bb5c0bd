// Command lines that follow each real tool's manual, and what the port is given for them.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { useFile } from "../support/in-process.js";

function checkPort(name: string, accepted: [string, object][], refused: [string, string][]) {
  describe(name, () => {
    const run = useFile(join(ROOT, "examples/ports", `${name}.ts`));
    test.each(accepted)("%s", async (line, expected) => expect(await run.json(line)).toMatchObject(expected));
    test.each(refused)("refuses %s", async (line, message) => expect(await run.refusal(line)).toContain(message));
  });
}

checkPort(
  "git",
  [
    [
      "-C a -C b -c user.name=Ada --no-pager status -sb",
      { directory: ["a", "b"], setting: { "user.name": "Ada" }, pager: false, short: true, branch: true },
    ],
    ["status -uno", { untrackedFiles: "no" }],
    ["init -b trunk repo", { folder: "repo", initialBranch: "trunk" }],
    ["clone --depth 1 -b v2 git@example.com:a/b.git", { url: "git@example.com:a/b.git", depth: 1, branch: "v2" }],
    ["add -p -- -odd.txt", { patch: true, paths: ["-odd.txt"] }],
    [
      "commit -am'fix the bug' -m '-details' --no-verify",
      { all: true, message: ["fix the bug", "-details"], verify: false, paths: [] },
    ],
    [
      "-C repo commit -C HEAD --amen -S a.txt",
      { directory: ["repo"], reuseMessage: "HEAD", amend: true, gpgSign: true, paths: ["a.txt"] },
    ],
    [
      "log -1 --oneline --after=2024-01-01 main..topic",
      { latest: true, oneline: true, since: "2024-01-01", revisions: ["main..topic"] },
    ],
    ["diff --staged -U0 HEAD~2 -- src", { cached: true, unified: 0, targets: ["HEAD~2", "src"] }],
    ["branch -avv", { all: true, verbose: 2 }],
    ["switch -", { branch: "-" }],
    ["switch -c topic origin/main", { create: "topic", branch: "origin/main" }],
    ["merge --no-ff topic", { ff: false, commits: ["topic"] }],
    ["push --force-with-lease upstream main", { forceWithLease: true, remote: "upstream", refspecs: ["main"] }],
    ["push -u --force-with-lease=main:abc", { setUpstream: true, forceWithLease: "main:abc", remote: "origin" }],
    ["stash -um wip", { includeUntracked: true, message: "wip" }],
    ["stash -C repo pop stash@{2}", { directory: ["repo"], stash: "stash@{2}" }],
    ["remote add -f upstream https://example.com/a.git", { fetch: true, name: "upstream" }],
    ["remote rm upstream", { name: "upstream" }],
  ],
  [
    ["push --forc", "ambiguous"],
    ["commit -m a -C HEAD", "--message and --reuse-message cannot be given together"],
    ["stash pop 2", "stash@{"],
    ["-C repo comit", 'Did you mean "commit"?'],
  ],
);

checkPort(
  "kubectl",
  [
    [
      "-n prod get pods web-1 web-2 -o wide",
      { namespace: "prod", kind: "pods", names: ["web-1", "web-2"], output: "wide" },
    ],
    [
      "get pods -A -l app=web -o=jsonpath={.items} --request-timeout 1m30s",
      { allNamespaces: true, selector: "app=web", output: "jsonpath={.items}", requestTimeout: 90_000 },
    ],
    [
      "apply -f a.yaml -Rf dir --dry-run=server",
      { manifests: { filename: ["a.yaml", "dir"], recursive: true }, dryRun: "server" },
    ],
    ["apply -k overlay", { manifests: { kustomize: "overlay" } }],
    ["delete pod -l app=web --yes", { kind: "pod", selector: "app=web" }],
    ["logs -f web -c app --since=1h --tail -1", { follow: true, container: "app", since: 3_600_000, tail: -1 }],
    [
      "exec -it web -c app -n prod -- ls -l /",
      { stdin: true, tty: true, container: "app", namespace: "prod", words: ["ls", "-l", "/"] },
    ],
    ["config --raw --kubeconfig k view", { raw: true }],
    ["config use-context prod", { name: "prod" }],
  ],
  [
    ["apply -f a.yaml -k overlay", "--filename and --kustomize cannot be given together"],
    ["apply", "either --filename, or --kustomize"],
    ["delete pod --yes", "Give names or --selector"],
    ["logs web --since 1h --since-time 2024-01-01", "cannot be given together"],
    ["get pods -o yml", 'Did you mean "yaml"?'],
  ],
);

checkPort(
  "docker",
  [
    [
      "run -it --rm -e A=1 -e B=x=y -p 8080:80 -v /a:/b:ro alpine sh -c 'ls -l' --help",
      {
        interactive: true,
        tty: true,
        rm: true,
        env: { A: "1", B: "x=y" },
        publish: ["8080:80"],
        image: "alpine",
        words: ["sh", "-c", "ls -l", "--help"],
      },
    ],
    [
      "-H tcp://a:2375 -D run -d -h web --restart=on-failure:3 -m 512MiB nginx",
      {
        daemon: { host: "tcp://a:2375", debug: true },
        hostname: "web",
        restart: "on-failure:3",
        memory: 2 ** 29,
        words: [],
      },
    ],
    [
      "run --health-cmd true --health-interval 30s --interactive=false --cpus .5 nginx",
      { healthInterval: 30_000, interactive: false, cpus: 0.5 },
    ],
  ],
  [
    ["run --rm --restart always nginx", "cannot be given together"],
    ["run --health-interval 5s nginx", "--health-interval needs it"],
    ["run --name=_a nginx", "text that matches"],
    ["run --env-file gone nginx", "no such file"],
    ["-H a --context b run nginx", "cannot be given together"],
  ],
);

checkPort(
  "curl",
  [
    [
      "-fsSLo out.html https://example.com",
      {
        fail: true,
        silent: true,
        showError: true,
        location: true,
        output: ["out.html"],
        urls: ["https://example.com"],
      },
    ],
    [
      "-XPOST example.com -H 'Accept: */*' -d@body -d a=1 -vv4",
      { request: "POST", header: ["Accept: */*"], data: ["@body", "a=1"], verbose: 2, ipv4: true },
    ],
    [
      '--json {"a":1} -u ada:secret --limit-rate 100K -m 2.5 a.com b.com',
      { json: '{"a":1}', user: "ada", limitRate: 100_000, maxTime: 2.5, urls: ["a.com", "b.com"] },
    ],
    ["-F photo=@a.png curl", { form: { photo: "@a.png" }, urls: ["curl"] }],
  ],
  [
    ["-d a=1 -F b=2 a.com", "--data and --form cannot be given together"],
    ["-46 a.com", "cannot be given together"],
    ["--key k.pem a.com", "--key needs it"],
    ["-H Accept a.com", "--header"],
  ],
);

checkPort(
  "grep",
  [
    [
      "-rniw todo src --include=*.ts --exclude-dir dist",
      {
        recursive: true,
        lineNumber: true,
        ignoreCase: true,
        patterns: ["todo"],
        files: ["src"],
        include: ["*.ts"],
        excludeDir: ["dist"],
      },
    ],
    ["-e -v -e -- a.txt", { patterns: ["-v", "--"], files: ["a.txt"] }],
    ["-hA2 -m1 --color never", { noFilename: true, afterContext: 2, maxCount: 1, color: true, patterns: ["never"] }],
    [
      "--colour=never --inv --ignore -q -- -x -",
      { color: "never", invertMatch: true, ignoreCase: true, quiet: true, patterns: ["-x"], files: ["-"] },
    ],
    ["docs help", { patterns: ["docs"], files: ["help"] }],
  ],
  [
    ["-EF a", "cannot be given together"],
    ["--in a", "--in is ambiguous"],
    ["-i", "Give a pattern."],
  ],
);

import { listFirstSteps, type Plan } from "./plan.js";

export function writeReadme(plan: Plan, tarball: string): string {
  const isCli = plan.kind === "cli";
  const sharing = isCli
    ? "`npm pack` makes a tarball for `npm install --global`. It needs Node and nothing else."
    : "`mytool plugins install` takes this folder, its git URL, or the tarball that `npm pack` makes.";
  const generated = isCli
    ? ""
    : "\n`src/commands` and `oclif.manifest.json` are generated: commit them, and do not edit them.\n";
  return `# ${plan.name}

${isCli ? "A command-line program, built with mytool." : "A plugin for mytool."}

\`\`\`sh
${listFirstSteps(plan).join("\n")}
\`\`\`

Add \`--help\` to see a command's options, \`--interactive\` to be asked for them, or \`--json\` for a script.
\`${plan.words[0]} gui\` opens a form in the browser.

## Adding a command

Decorate a method with \`@command()\`, or tag an exported function \`@command\`, in any file under \`src\`. Its signature
gives the arguments and flags, and its doc comment the help.
${generated}
| script | what it does |
|---|---|
| \`npm run build\` | Builds the commands. With \`-- --watch\`, it does so at each change. |
| \`npm test\` | Builds, and runs the tests. |
| \`npm run typecheck\` | Checks the types. |
| \`npm run docs\` | Prints a command reference. |

## Sharing it

${sharing}

\`${tarball}\` is the mytool that builds this package. Commit it: the package named mytool in the npm
registry is another project.
`;
}

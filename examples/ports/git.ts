// The interface of git's everyday commands. Each prints what it was given, and changes nothing.
import { command, shared, topic, type Count, type FilePath, type FolderPath, type Integer } from "mytool";

const GNU = { style: "gnu" } as const;

/** Which repository to use, and how. */
@shared({
  global: true,
  parameters: { directory: { short: "C" }, setting: { short: "c" }, gitDir: { env: "GIT_DIR" } },
})
export class Repository {
  /**
   * @param directory - Runs as if started in this folder. Each is taken from the one before.
   * @param setting - Overrides a setting for this run.
   * @param gitDir - The repository's own folder.
   * @param pager - Pages long output.
   */
  constructor(
    readonly directory?: FolderPath[],
    readonly setting?: Record<string, string>,
    readonly gitDir?: FolderPath,
    readonly pager = true,
  ) {}
}

interface CommitOptions {
  /** Stages every tracked file first. @short a */
  all?: boolean;
  /** A paragraph of the message. @short m @conflicts file reuseMessage */
  message?: string[];
  /** Takes the message from a file. @short F @exists @conflicts reuseMessage */
  file?: FilePath;
  /** Takes the message from a commit. @short C @placeholder COMMIT */
  reuseMessage?: string;
  /** Replaces the last commit. */
  amend?: boolean;
  /** Runs the hooks. */
  verify?: boolean;
  /** Signs the commit, with a key if one is attached. @short S */
  gpgSign?: boolean | string;
}

interface LogOptions {
  /** The most commits to show. @short n @minimum 0 */
  maxCount?: Integer;
  /** Shows one commit at most. @short 1 @conflicts maxCount */
  latest?: boolean;
  /** Gives each commit one line. */
  oneline?: boolean;
  /** Draws the branches. */
  graph?: boolean;
  /** Only commits whose author matches. */
  author?: RegExp;
  /** Only commits after this day. @alias after */
  since?: Date;
}

interface PushOptions {
  /** Makes the branch track the remote one. @short u */
  setUpstream?: boolean;
  /** Overwrites the remote branch. @short f */
  force?: boolean;
  /** Overwrites it only if it is where it was last seen. */
  forceWithLease?: boolean | string;
  /** Sends nothing. @short n */
  dryRun?: boolean;
}

export class Git {
  constructor(private readonly repository: Repository) {}

  /** Creates a repository. @param folder - Where. @param initialBranch - The first branch. @param bare - Makes no work tree. */
  @command({ ...GNU, positional: ["folder"], parameters: { initialBranch: { short: "b" } } })
  init(folder: FolderPath = ".", initialBranch = "main", bare = false): object {
    return { ...this.repository, folder, initialBranch, bare };
  }

  /** Copies a repository. @param url - From where. @param folder - To where. @param branch - What to check out. @param depth - How many commits to take. */
  @command({ ...GNU, positional: ["url", "folder"], parameters: { branch: { short: "b" }, depth: { minimum: 1 } } })
  clone(url: string, folder?: FolderPath, branch?: string, depth?: Integer): object {
    return { ...this.repository, url, folder, branch, depth };
  }

  /** Stages changes. @param all - Of every file. @param patch - Asks about each change. @param paths - Of these files. */
  @command({ ...GNU, parameters: { all: { short: "A" }, patch: { short: "p" } } })
  add(all = false, patch = false, ...paths: FilePath[]): object {
    return { ...this.repository, all, patch, paths };
  }

  /** Records the staged changes. @param paths - Only of these files. */
  @command(GNU)
  commit({ verify = true, ...options }: CommitOptions, ...paths: FilePath[]): object {
    return { ...this.repository, ...options, verify, paths };
  }

  /** Shows what has changed. @param short - One line for each file. @param branch - Names the branch. @param untrackedFiles - Which new files to list. */
  @command({
    ...GNU,
    readOnly: true,
    parameters: { short: { short: "s" }, branch: { short: "b" }, untrackedFiles: { short: "u" } },
  })
  status(short = false, branch = false, untrackedFiles?: true | "no" | "normal" | "all"): object {
    return { ...this.repository, short, branch, untrackedFiles };
  }

  /** Lists commits. @param revisions - Where to start. */
  @command({ ...GNU, readOnly: true })
  log({ author, ...options }: LogOptions, ...revisions: string[]): object {
    return { ...this.repository, ...options, author: author?.source, revisions };
  }

  /** Shows changes. @param cached - Those that are staged. @param unified - Lines of context. @param targets - Commits or files. */
  @command({ ...GNU, readOnly: true, parameters: { cached: { aliases: ["staged"] }, unified: { short: "U" } } })
  diff(cached = false, unified: Integer = 3, ...targets: string[]): object {
    return { ...this.repository, cached, unified, targets };
  }

  /** Lists or creates branches. @param all - Remote ones too. @param verbose - Says more each time. @param names - A new branch, and its start. */
  @command({ ...GNU, parameters: { all: { short: "a" }, verbose: { short: "v" } } })
  branch(all = false, verbose: Count = 0, ...names: string[]): object {
    return { ...this.repository, all, verbose, names };
  }

  /** Switches branches. @param branch - To which, or from where a new one starts. @param create - A new branch. @param detach - Leaves every branch. */
  @command({ ...GNU, positional: ["branch"], parameters: { create: { short: "c", conflicts: ["detach"] } } })
  switch(branch?: string, create?: string, detach = false): object {
    return { ...this.repository, branch, create, detach };
  }

  /** Joins histories. @param ff - Moves the branch forward where it can. @param squash - Makes no commit. @param commits - What to merge. */
  @command(GNU)
  merge(ff = true, squash = false, ...commits: string[]): object {
    return { ...this.repository, ff, squash, commits };
  }

  /** Sends commits. @param remote - To where. @param refspecs - Which branches. */
  @command({ ...GNU, positional: ["remote"] })
  push(options: PushOptions, remote = "origin", ...refspecs: string[]): object {
    return { ...this.repository, ...options, remote, refspecs };
  }
}

/** Sets changes aside. */
@topic("stash")
export class Stash {
  /** Saves the changes and undoes them. @param message - A note. @param includeUntracked - New files too. */
  @command({ ...GNU, main: true, parameters: { message: { short: "m" }, includeUntracked: { short: "u" } } })
  save(repository: Repository, message?: string, includeUntracked = false): object {
    return { ...repository, message, includeUntracked };
  }

  /** Brings saved changes back. @param stash - Which. */
  @command({ ...GNU, positional: ["stash"] })
  pop(repository: Repository, stash: `stash@{${bigint}}` = "stash@{0}"): object {
    return { ...repository, stash };
  }
}

/** Keeps the list of other repositories. */
@topic("remote")
export class Remote {
  /** Adds one. @param name - What to call it. @param url - Where it is. @param fetch - Fetches it at once. */
  @command({ ...GNU, parameters: { fetch: { short: "f" } } })
  add(repository: Repository, name: string, url: string, fetch = false): object {
    return { ...repository, name, url, fetch };
  }

  /** Removes one. @param name - Which. */
  @command({ ...GNU, aliases: ["rm"] })
  remove(repository: Repository, name: string): object {
    return { ...repository, name };
  }
}

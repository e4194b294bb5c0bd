// The interface of `docker run`. It prints what it was given, and starts nothing.
import { command, shared, type ByteSize, type Duration, type FilePath, type FolderPath } from "mytool";

/** How to reach the daemon. */
@shared({
  global: true,
  parameters: { host: { short: "H", env: "DOCKER_HOST", conflicts: ["context"] }, debug: { short: "D" } },
})
export class Daemon {
  /**
   * @param host - The daemon's socket.
   * @param context - The saved connection to use.
   * @param debug - Shows what the client does.
   */
  constructor(
    readonly host?: string,
    readonly context?: string,
    readonly debug = false,
  ) {}
}

interface RunOptions {
  /** The container's name. @short false @pattern ^[a-zA-Z0-9][a-zA-Z0-9_.-]+$ */
  name?: string;
  /** Runs in the background. @short d */
  detach?: boolean;
  /** Keeps standard input open. @short i */
  interactive?: boolean;
  /** Gives the container a terminal. @short t */
  tty?: boolean;
  /** Removes the container when it exits. @short false @conflicts restart */
  rm?: boolean;
  /** When to start the container again. @short false */
  restart?: "no" | "always" | "unless-stopped" | "on-failure" | `on-failure:${bigint}`;
  /** Sets a variable. @short e @group Environment */
  env?: Record<string, string>;
  /** Reads variables from a file. @short false @group Environment @exists */
  envFile?: FilePath[];
  /** The folder in which the command starts. @short w @group Environment */
  workdir?: FolderPath;
  /** Mounts a volume. @short v @group Environment @placeholder SOURCE:TARGET */
  volume?: string[];
  /** The container's host name. @short h @group Network */
  hostname?: string;
  /** Publishes a port. @short p @group Network @placeholder HOST:CONTAINER */
  publish?: string[];
  /** The memory limit. @short m @group Resources */
  memory?: ByteSize;
  /** How many processors to use. @short false @group Resources @exclusiveMinimum 0 */
  cpus?: number;
  /** A command that checks the container's health. @short false @group Health */
  healthCmd?: string;
  /** The time between checks. @short false @group Health @requires healthCmd */
  healthInterval?: Duration;
}

export class Docker {
  constructor(private readonly daemon: Daemon) {}

  /**
   * Runs a command in a new container.
   * @param image - The image to start from.
   * @param words - The command and its arguments, flags included.
   */
  @command({ passThrough: true, writes: true })
  run(image: string, options: RunOptions, ...words: string[]): object {
    return { daemon: this.daemon, image, words, ...options };
  }
}

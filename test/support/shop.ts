import { mytool } from "./cli.js";
import { buildShared } from "./shared-build.js";

/** A program with a command for each kind of question and completion. Most return what they were given. */
const SHOP = String.raw`
import { command, type Context, type FilePath, type FolderPath, type Integer, type Secret } from "mytool";

/**
 * Quotes a delivery.
 * @param city - Where the parcel goes.
 * @param boxes - How many boxes.
 * @command
 */
export function quote(
  city: string,
  boxes: Integer,
  options: {
    /** How fast it travels. */ speed?: "standard" | "express" | "next day" | "it's: $(late)!";
    /** Insures the parcel. */ insured?: boolean;
    /** @defaultValue true */ tracked?: boolean;
    note?: string;
    /** @hidden */ internal?: string;
  } = {},
) {
  return JSON.stringify({ city, boxes, ...options });
}
command({
  parameters: {
    city: {
      env: "SHOP_CITY",
      complete: () => {
        if (process.argv[1].endsWith("run.js")) console.log("noise");
        if (process.argv.includes("__complete")) setInterval(() => {}, 1000);
        return ["Lyon", "Le Havre", "Paris"];
      },
      validate: (city: string) => city !== "Atlantis" || "nobody delivers there.",
    },
    boxes: { minimum: 1 },
    note: { complete: () => Promise.reject(new Error("offline")) },
  },
})(quote);

/**
 * Asks every kind of question.
 * @command
 */
export function kinds(options: {
  sure: boolean;
  size: "small" | "large";
  colours: ("red" | "green" | "blue")[];
  counts: Integer[];
  labels: Record<string, number>;
  point: [number, number];
  people: { name: string; age?: Integer }[];
}) {
  return JSON.stringify(options);
}

/**
 * Packs a file into a folder.
 * @command
 */
export function pack(file: FilePath, into: FolderPath = ".", { db }: { db?: { host: string; port?: Integer } } = {}) {
  return JSON.stringify({ file, into, db });
}

/**
 * Signs in.
 * @command account login
 */
export function login(context: Context, token: Secret, user: string) {
  context.log("using " + token);
  return user + " has " + token.length;
}

/**
 * Wipes the stock. ESCAPE[31m
 * @param shelf - Which shelf. ESCAPE]0;titleBELL
 * @command
 */
export function wipe(shelf: string) {
  return "wiped " + JSON.stringify(shelf);
}
command({ destructive: true })(wipe);

/**
 * Asks twice, and carries on whatever happens.
 * @command
 */
export async function nag(context: Context) {
  const { signal } = context;
  const answers = await Promise.all(["First?", "Second?"].map((text) => context.confirm(text).catch(() => "failed")));
  context.log("aborted " + signal.aborted);
  return answers.join(" ");
}
`
  .replaceAll("ESCAPE", "\x1b")
  .replaceAll("BELL", "\x07");

/** Builds that program as a plugin, and gives its folder. */
export const buildShop = (): string => buildShared("shop", SHOP);

/** Builds that plugin and links it into this test file's own data folder, so that mytool has its commands. */
export function linkShop(): string {
  const root = buildShop();
  const { status, stderr } = mytool(["plugins", "link", root]);
  if (status !== 0) throw new Error(stderr);
  return root;
}

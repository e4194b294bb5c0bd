#!/usr/bin/env -S mytool run
// The interface of curl. It prints what it was given, and fetches nothing.
import { command, CommandError, type ByteSize, type Count, type FilePath, type Integer, type Secret } from "mytool";

interface Options {
  /** The method. @short X @group Request @placeholder METHOD @pattern ^[A-Z]+$ */
  request?: string;
  /** Adds a header. @short H @group Request @placeholder NAME:VALUE */
  header?: `${string}:${string}`[];
  /** Sends a form's data. @short d @group Request @conflicts form head */
  data?: string[];
  /** Sends JSON, with its headers. @group Request @conflicts form head */
  json?: string;
  /** Sends a field of a multipart form. @short F @group Request @conflicts head */
  form?: Record<string, string>;
  /** Sends a file. @short T @group Request @exists */
  uploadFile?: FilePath;
  /** Asks for the headers alone. @short I @group Request */
  head?: boolean;
  /** The name and the password. @short u @group Security @placeholder USER:PASSWORD */
  user?: Secret;
  /** The client's certificate. @short E @group Security */
  cert?: FilePath;
  /** The certificate's private key. @group Security @requires cert */
  key?: FilePath;
  /** Accepts any certificate. @short k @group Security */
  insecure?: boolean;
  /** Follows redirects. @short L @group Connection */
  location?: boolean;
  /** Uses IPv4 only. @short 4 @group Connection @conflicts ipv6 */
  ipv4?: boolean;
  /** Uses IPv6 only. @short 6 @group Connection */
  ipv6?: boolean;
  /** The longest that a transfer may take. @short m @group Connection @exclusiveMinimum 0 @placeholder SECONDS */
  maxTime?: number;
  /** How often to try again. @group Connection @minimum 0 */
  retry?: Integer;
  /** The most bytes to transfer in a second. @group Connection */
  limitRate?: ByteSize;
  /** Writes to a file. @short o @group Output */
  output?: FilePath[];
  /** Writes to a file named as the URL's. @short O @group Output */
  remoteName?: boolean;
  /** Fails on an HTTP error. @short f @group Output */
  fail?: boolean;
  /** Shows no progress and no error. @short s @group Output */
  silent?: boolean;
  /** Shows errors after all. @short S @group Output */
  showError?: boolean;
  /** Says more each time that it is given. @short v @group Output */
  verbose?: Count;
}

export class Curl {
  /**
   * Transfers data from or to a server.
   * @param urls - What to fetch.
   * @example
   * `mytool run curl.ts -fsSL -H 'Accept: text/plain' https://example.com`
   */
  @command({ main: true, style: "gnu", writes: true })
  curl({ user, ...options }: Options, ...urls: string[]): object {
    if (urls.length === 0) throw new CommandError("No URL was given.", { exitCode: 2 });
    if (urls.some((url) => /\s/.test(url))) throw new CommandError("A URL is malformed.", { exitCode: 3 });
    return { urls, ...options, user: user?.split(":")[0] };
  }
}

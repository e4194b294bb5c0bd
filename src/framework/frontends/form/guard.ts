// The rules that every request must pass. The server runs commands as the user, and any web page can send it requests.
import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isPlainObject } from "../../spec/values/parse-composite.js";

const MAX_BODY_BYTES = 1024 * 1024;

export const SECURITY_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // The browser itself then refuses to turn any string into markup.
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; "),
  "cache-control": "no-store",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  // Under no-referrer, a browser may send "null" as the Origin of the page's own requests.
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
} as const;

/** A request that is not served, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function makeToken(): string {
  return randomBytes(24).toString("base64url");
}

export function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** The Host check stops DNS rebinding, and the Origin check stops another site from calling this address. */
export function checkSender({ headers: { host, origin }, socket }: IncomingMessage): void {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (host === undefined || !hosts.includes(host)) throw new Refusal(403, "The Host header is not this server's.");
  if (origin !== undefined && origin !== `http://${host}`)
    throw new Refusal(403, "The request comes from another site.");
}

/** No plain HTML form on another site can send either of the content types that are taken. */
export function checkContentType(
  request: IncomingMessage,
  type: "application/json" | "application/octet-stream",
): void {
  if (request.headers["content-type"]?.split(";")[0] !== type)
    throw new Refusal(415, `The request's content type must be ${type}.`);
}

/** The body of a request, which is refused as soon as it states or reaches a size over the limit. */
export async function* readLimited(
  request: IncomingMessage,
  maxBytes: number,
  refusal: string,
): AsyncGenerator<Buffer> {
  if (Number(request.headers["content-length"]) > maxBytes) throw new Refusal(413, refusal);
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > maxBytes) throw new Refusal(413, refusal);
    yield chunk;
  }
}

export async function readBody(request: IncomingMessage): Promise<Readonly<Record<string, unknown>>> {
  checkContentType(request, "application/json");
  const refusal = "The values are too large: the form takes 1 MiB at most.";
  const chunks: Buffer[] = [];
  for await (const chunk of readLimited(request, MAX_BODY_BYTES, refusal)) chunks.push(chunk);
  try {
    const body: unknown = JSON.parse(Buffer.concat(chunks).toString());
    if (isPlainObject(body)) return body;
  } catch {
    // The parser's message would quote the body, which may hold a secret.
  }
  throw new Refusal(400, "The request must be a JSON object.");
}

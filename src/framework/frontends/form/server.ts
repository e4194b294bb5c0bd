import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { PAGE_FILES } from "#form-page";
import { CommandError } from "../../api/errors.js";
import { describeError } from "../../util/describe-error.js";
import type { FormApi } from "./api.js";
import { checkSender, isToken, makeToken, readBody, Refusal, SECURITY_HEADERS } from "./guard.js";

const TEXT = "text/plain; charset=utf-8";
const DOWNLOAD_TYPES = { csv: "text/csv; charset=utf-8", json: "application/json", text: "application/octet-stream" };

export interface FormServer {
  /** The page. Its path starts with the token, which every request from the page therefore carries. */
  readonly address: string;
  /** An address that leads to the page once: for a browser's command line, which other users can read. */
  makeOneTimeAddress(): string;
  close(): void;
}

export async function startServer(api: FormApi, port: number): Promise<FormServer> {
  const token = makeToken();
  let ticket: string | undefined;
  const route = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    checkSender(request);
    const [, given = "", path] = /^\/([^/?]*)(?:\/([^?]*))?/.exec(request.url ?? "") ?? [];
    const isTicket = ticket !== undefined && isToken(given, ticket);
    if (isTicket) ticket = undefined;
    else if (!isToken(given, token))
      throw new Refusal(403, "This address is not valid. Open the one that is printed in the terminal.");
    if (isTicket || path === undefined) response.writeHead(303, { location: `/${token}/` }).end();
    else await respond(api, path, request, response);
  };
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    route(request, response).catch((error: unknown) => {
      // A download that breaks off must not look whole.
      if (response.headersSent) return void response.destroy();
      response.writeHead(error instanceof Refusal ? error.status : 500, { "content-type": TEXT });
      response.end(describeError(error).message);
      // What is left of the body is thrown away, as a browser reads no answer until it has sent it all.
      request.resume();
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "EADDRINUSE" ? "is in use" : `cannot be used (${cause.code})`;
    throw new CommandError(`Port ${port} ${reason}. Give another, or leave --port out to take a free one.`, { cause });
  });
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    address: `${origin}/${token}/`,
    makeOneTimeAddress: () => `${origin}/${(ticket = makeToken())}/`,
    close: () => server.close().closeAllConnections(),
  };
}

async function respond(api: FormApi, path: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const method = path.startsWith("api/") || path === "upload" ? "POST" : "GET";
  if (request.method !== method) throw new Refusal(405, `This address takes ${method}.`);
  if (method === "POST") {
    const reply =
      path === "upload"
        ? await api.uploads.receive(request)
        : await api.handle(path.slice("api/".length), await readBody(request));
    return void response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(reply));
  }
  const file = PAGE_FILES.get(path);
  if (file !== undefined) return void response.writeHead(200, { "content-type": file.type }).end(file.text);

  const [, id, format] = /^download\/(\d+)\/(csv|json|text)$/.exec(path) ?? [];
  if (format !== "csv" && format !== "json" && format !== "text") throw new Refusal(404, "There is no such page.");
  const run = api.findRun(Number(id));
  const { extension, pieces } = run.result.download(format);
  const name = `${run.command.replace(/[^\w-]+/g, "-")}.${extension}`;
  response.writeHead(200, {
    "content-type": DOWNLOAD_TYPES[format],
    "content-disposition": `attachment; filename="${name}"`,
  });
  await pipeline(takeTurns(pieces), response);
}

/** Lets other requests in between two pieces. With a fast reader no write waits, so nothing else would. */
async function* takeTurns<Piece>(pieces: Iterable<Piece>): AsyncGenerator<Piece> {
  for (const piece of pieces) yield await setImmediate(piece);
}

/** Serves a built folder on this machine alone. */
import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { fail } from "../src/errors.js";

export interface Served {
  url: string;
  server: Server;
}

/**
 * @param port 0 takes any free one.
 * @param tls A key and a certificate make it HTTPS, with the CORS headers that Excel on the web needs for functions.json.
 */
export async function serve(folder: string, port: number, tls?: ServerOptions): Promise<Served> {
  const files = sirv(folder, { dev: true, etag: true });
  const listener: RequestListener = (request, response) => {
    if (tls) {
      response.setHeader("Access-Control-Allow-Origin", "*");
      response.setHeader("Access-Control-Allow-Headers", "*");
      response.setHeader("Access-Control-Allow-Private-Network", "true");
    }
    if (request.method === "OPTIONS") response.writeHead(204).end();
    else files(request, response);
  };
  const server = (tls ? createSecureServer(tls, listener) : createServer(listener)).listen(port, "127.0.0.1");
  await once(server, "listening").catch((error: NodeJS.ErrnoException) =>
    fail(
      error.code === "EADDRINUSE"
        ? `Port ${port} is in use. Stop what is using it, or choose another.`
        : `Port ${port} cannot be used: ${error.message}`,
    ),
  );
  return { server, url: `${tls ? "https" : "http"}://localhost:${(server.address() as AddressInfo).port}/` };
}

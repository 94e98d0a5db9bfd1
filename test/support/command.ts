/** Starts the bonus-malus command on a free port. */
import { spawn } from "node:child_process";

export function startPlayground(program: string, args: string[] = []) {
  const child = spawn(program, [...args, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  return new Promise<{ url: string; stop(): void }>((resolve, reject) => {
    child.on("error", reject).on("exit", (code) => reject(new Error(`The command ended with ${code}.`)));
    child.stdout.once("data", (text) => resolve({ url: /http\S+/.exec(String(text))[0], stop: () => child.kill() }));
  });
}

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function build() {
  const folder = mkdtempSync(join(tmpdir(), "tolchain-"));
  process.env.TOLCHAIN_BINARY = join(folder, "tolchain");
  process.env.NATS_BINARY = join(folder, "nats-server");
  const programs = [".", "github.com/nats-io/nats-server/v2"];
  execFileSync("go", ["build", "-o", folder, ...programs], { cwd: join(import.meta.dirname, "../.."), stdio: "inherit" });
  return () => rmSync(folder, { recursive: true });
}

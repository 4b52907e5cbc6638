import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function build() {
  const folder = mkdtempSync(join(tmpdir(), "tolchain-"));
  process.env.TOLCHAIN_BINARY = join(folder, "tolchain");
  execFileSync("go", ["build", "-o", process.env.TOLCHAIN_BINARY, "."], { cwd: join(import.meta.dirname, "../.."), stdio: "inherit" });
  return () => rmSync(folder, { recursive: true });
}

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "@playwright/test";

const token = "test-admin-token";

/** The real server, as a process on loopback. */
export class Server {
  url = "";
  links: string[] = [];
  private process?: ChildProcess;

  constructor(private readonly data: string) {}

  async start(flags = ["--demo"]) {
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    this.process = spawn(process.env.TOLCHAIN_BINARY ?? "", ["serve", "--data", this.data, "--listen", listen, ...flags], {
      stdio: ["ignore", "pipe", "inherit"],
      env: { ...process.env, TOLCHAIN_ADMIN_TOKEN: token },
    });
    const [said] = await once(this.process.stdout ?? this.process, "data");
    const [url, ...others] = String(said).match(/http:\S+/g) ?? [""];
    this.url = url;
    this.links = others.filter((link) => link.includes("/signin/"));
  }

  /** Sends the administrator's request to a path under /projects, and returns the answer. It must succeed. */
  private async request(method: string, path: string, body?: unknown) {
    const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
    const response = await fetch(`${this.url}/api/v1/projects${path}`, { method, headers, body: JSON.stringify(body) });
    expect(response.status).toBe(200);
    return response;
  }

  async admin(method: string, path: string, body: unknown) {
    await this.request(method, `/${path}`, body);
  }

  /** Waits until the results of every project have settled. */
  async solveAll() {
    const { projects } = await (await this.request("GET", "")).json();
    expect(projects).not.toHaveLength(0);
    for (const { id } of projects) await this.request("GET", `/${id}/results`);
  }

  async kill(signal: NodeJS.Signals = "SIGKILL") {
    if (this.process?.kill(signal)) await once(this.process, "exit");
  }
}

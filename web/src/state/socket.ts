import type { Message } from "../api/types";

const pingEvery = 5000;

export interface Listener {
  /** The socket resumes from this revision, or asks for a snapshot if it is 0. */
  revision: number;
  /** The hash tells that revision from one that has taken its number after a restore. */
  hash?: string;
  receive(message: Message): void;
  lost(): void;
}

/** Keeps a live connection to one project. It comes back by itself and resumes where it stopped. */
export class Socket {
  private socket?: WebSocket;
  private timer?: number;
  private failures = 0;
  private unanswered = 0;

  constructor(
    private readonly route: string,
    private readonly listener: Listener,
  ) {
    this.open();
  }

  private open(): void {
    const { revision, hash } = this.listener;
    const since = revision > 0 ? `&since=${revision}${hash ? `&hash=${hash}` : ""}` : "";
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/v1/${this.route}/live?lean=true${since}`);
    socket.onmessage = (event: MessageEvent<string>): void => {
      this.failures = 0;
      this.unanswered = 0;
      this.listener.receive(JSON.parse(event.data));
    };
    socket.onclose = (): void => this.retry();
    this.socket = socket;
    this.unanswered = -8; // A large snapshot takes a while.
    // A connection that has died in silence would show old figures as if they were live.
    this.timer = setInterval(() => (this.unanswered++ < 2 ? this.send({ type: "ping" }) : this.retry()), pingEvery);
  }

  private retry(): void {
    this.close();
    this.timer = setTimeout(() => this.open(), Math.min(200 * 2 ** this.failures++, 2000) * (0.75 + Math.random() / 2));
    this.listener.lost();
  }

  send(message: { type: string; at?: string }): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  close(): void {
    clearInterval(this.timer);
    if (!this.socket) return;
    this.socket.onclose = null;
    this.socket.onmessage = null;
    this.socket.close();
  }
}

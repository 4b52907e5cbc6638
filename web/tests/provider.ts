import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

const encode = (value: unknown) => Buffer.from(JSON.stringify(value)).toString("base64url");

/** An OpenID Connect provider on loopback. It goes by the name localhost, which to a browser is another site than 127.0.0.1. */
export class Provider {
  url = "";
  down = false;
  /** Whoever signs on next. */
  person: Record<string, unknown> = {};
  private readonly keys = generateKeyPairSync("ec", { namedCurve: "P-256" });
  private readonly codes = new Map<string, URLSearchParams>();
  private readonly server = createServer((request, response) => this.answer(request, response));

  async start() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://localhost:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    const { pathname, searchParams } = new URL(request.url ?? "", this.url);
    const reply = (value: unknown, status = 200) =>
      response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(value));
    if (this.down) return reply({}, 503);
    if (pathname === "/keys") return reply({ keys: [this.keys.publicKey.export({ format: "jwk" })] });
    if (pathname === "/authorize") {
      const code = randomUUID();
      this.codes.set(code, searchParams);
      const back = `${searchParams.get("redirect_uri")}?code=${code}&state=${searchParams.get("state")}`;
      return response.writeHead(200, { "Content-Type": "text/html" }).end(`<a href="${back}">Continue</a>`);
    }
    if (pathname === "/token") {
      const token = this.redeem(new URLSearchParams(await text(request)));
      return token ? reply({ access_token: "unused", token_type: "Bearer", id_token: token }) : reply({ error: "invalid_grant" }, 400);
    }
    return reply({
      issuer: this.url,
      authorization_endpoint: `${this.url}/authorize`,
      token_endpoint: `${this.url}/token`,
      jwks_uri: `${this.url}/keys`,
      id_token_signing_alg_values_supported: ["ES256"],
    });
  }

  /** Returns the ID token for a code, if the verifier fits it. */
  private redeem(form: URLSearchParams) {
    const asked = this.codes.get(form.get("code") ?? "");
    const challenge = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    if (asked?.get("code_challenge") !== challenge) return undefined;
    const claims = {
      iss: this.url,
      aud: asked.get("client_id"),
      exp: Math.round(Date.now() / 1000) + 600,
      nonce: asked.get("nonce"),
      ...this.person,
    };
    const signed = `${encode({ alg: "ES256" })}.${encode(claims)}`;
    return `${signed}.${sign("sha256", Buffer.from(signed), { key: this.keys.privateKey, dsaEncoding: "ieee-p1363" }).toString("base64url")}`;
  }
}

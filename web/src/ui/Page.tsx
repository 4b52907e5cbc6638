import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../language/language";
import { Named } from "./Entry";

interface Props {
  title: string;
  /** If the title is the id of an entry, this is its name, which then comes first. */
  name?: string;
  lead?: ComponentChildren;
  tools?: ComponentChildren;
  children?: ComponentChildren;
}

export function Page({ title, name, lead, tools, children }: Props): VNode {
  useEffect(() => {
    document.title = `${name || title} · tolchain`;
  }, [title, name]);
  return (
    <>
      <div class="heading">
        <h1>{name ? <Named name={name} id={title} /> : title}</h1>
        {tools}
      </div>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </>
  );
}

export function Section({ title, name, lead, tools, children }: Props): VNode {
  return (
    <section aria-label={title}>
      <div class="heading">
        <h2 class={name ? "named" : undefined}>{name ? <Named name={name} id={title} /> : title}</h2>
        {lead && <span class="quiet">{lead}</span>}
        {tools}
      </div>
      {children}
    </section>
  );
}

export function Tabs({ label, tabs, current }: { label: string; tabs: [title: string, href: string][]; current: string }): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(([title, href]) => (
        <a key={href} href={href} aria-current={title === current ? "page" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}

const noticeTitles = { error: t("Error"), fail: t("Fail"), warning: t("Note|notice") };

export function Notice({ kind, children }: { kind: keyof typeof noticeTitles; children: ComponentChildren }): VNode {
  return (
    <p class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <b>{noticeTitles[kind]}</b> <span>{children}</span>
    </p>
  );
}

export function Failure({ error }: { error: string | undefined }): VNode | null {
  return error ? <Notice kind="error">{error}</Notice> : null;
}

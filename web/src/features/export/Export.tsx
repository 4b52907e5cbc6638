import type { VNode } from "preact";
import { language, t } from "../../language/language";
import { useProject } from "../../state/project";
import { Page } from "../../ui/Page";
import { Conclusion } from "./Conclusion";
import { TitleBlock } from "./TitleBlock";

interface Offer {
  title: string;
  about: string;
  route: string;
  /** Lists the formats in which it can be downloaded. */
  formats: string[];
  /** Says whether it can also be opened as a page. */
  opens?: boolean;
  /** Says why there is none, if so. */
  lacking?: string;
}

function Formats({ offer: { title, route, formats, opens } }: { offer: Offer }): VNode {
  const project = useProject();
  const href = (format: string): string => `/api/v1/${project.api(route, { format, lang: language })}`;
  return (
    <div class="buttons">
      {opens && (
        <a class="button" target="_blank" rel="noopener" href={href("html")}>
          {t("Open|verb")}
        </a>
      )}
      {formats.map((format) => (
        <a
          key={format}
          class={format === "pdf" ? "button primary" : "button"}
          aria-label={`${t("Download")}: ${title}, ${format.toUpperCase()}`}
          download={route === "model" ? `${project.id}.yaml` : ""}
          href={href(format)}
        >
          ↓ {format.toUpperCase()}
        </a>
      ))}
    </div>
  );
}

export function Export(): VNode {
  const project = useProject();
  const offers: Offer[] = [
    {
      title: t("Report"),
      about: t("Verdicts, pictures, contributors, tolerance charts, warnings, methods and approvals, ready to sign."),
      route: "report",
      formats: ["html", "pdf"],
      opens: true,
    },
    {
      title: t("Operation sheet"),
      about: t("A page for each operation, with its sketch, sizes, tools and gauges."),
      route: "operations",
      formats: ["xlsx", "pdf"],
      opens: true,
      lacking: project.results.of("processes").size > 0 ? undefined : t("There is no plan"),
    },
    {
      title: t("Workbook"),
      about: t("The inputs and all the results, with a live formula for each linear chain."),
      route: "workbook",
      formats: ["xlsx"],
    },
    {
      title: t("Model file"),
      about: t("YAML that reads back the same, for git or for tolchain check."),
      route: "model",
      formats: ["yaml"],
    },
  ];
  return (
    <Page
      title={t("Export")}
      lead={!project.isShared && t("Each is of what is open. To export a baseline or a past revision, open it first.")}
    >
      <table class="list exports">
        <tbody>
          {offers.map((offer) => (
            <tr key={offer.route}>
              <td class="strong">{offer.title}</td>
              <td class="wrap quiet">{offer.about}</td>
              <td class="right">{offer.lacking ? <span class="quiet">{offer.lacking}</span> : <Formats offer={offer} />}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {!project.isShared && <TitleBlock />}
      {!project.isShared && <Conclusion />}
    </Page>
  );
}

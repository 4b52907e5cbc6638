import type { Result } from "../../api/types";
import { t } from "../../language/language";
import type { Model } from "../../state/model";
import { nameOrId } from "../../state/names";

/** Says why a requirement fails in service, at any time. services/internal/figures/life.go has the same rule. */
export function causeText(model: Model, drawn: Result): string {
  const { cause, life_hours: fails } = drawn.worn ?? {};
  if (!cause || fails === undefined) return "";
  if (fails === 0 && (drawn.made ?? drawn).verdict === "fail") return t("It fails before any service link acts.");
  const [first] = cause.moves;
  if (!first || first.towards <= 0) return t("No service link moves it towards the limit that it crosses.");
  const link = nameOrId(model, `service/links/${first.link}`);
  return cause.limit === "max"
    ? t("{0} moves it furthest towards the requirement’s upper limit.", link)
    : t("{0} moves it furthest towards the requirement’s lower limit.", link);
}

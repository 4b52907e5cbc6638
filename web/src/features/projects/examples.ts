import { lookUp } from "../../language/language";

/** Translates the name or the note of an example. Any other text, and one that a user has edited, stays as it is. */
export function exampleText(english: string): string {
  return lookUp(`${english}|example|term`) ?? english;
}

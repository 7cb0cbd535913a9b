// An advice, or word that the engine works again, as a short SMS.
// crewapp/rules/sms.py reads it back at the station. Both run tests/cases/sms.json.
import { checkCode, type Code } from "../code/code";
import type { Section } from "../pack/shapes";
import { label, stationName, t } from "../text/words";

// Each part holds 153 characters of the plain alphabet, but only 67 once any other is used.
const PLAIN = /^[A-Za-z0-9 \n.,:;()/'"!?#%&*+<=>@$_-]*$/;
const partsOf = (text: string): number => Math.ceil(text.length / (PLAIN.test(text) ? 153 : 67));
const NAME_LENGTHS = [60, 14, 8];

export function smsOf({ document, digest }: Code, section?: Section): string {
  const { train = "", engine_km = "?", rear_km, replaces, cause, note, doubt, help_from, to, front_metres, rear_metres } = document;
  const { kind, hurt, beside, empty_posts } = document;
  const laid = (metres: unknown): string => (Array.isArray(metres) ? metres.join(" ") : "");
  const helper = section?.ends.find(({ code }) => to && help_from && (code === to) === (help_from === "front"));
  const compose = (names: string, more: string[]): string =>
    [
      hurt && label(String(hurt)),
      beside === "beside-fouled" && label(beside),
      [t("Train {train}", { train }), (kind !== "recovery" || document.engine_km) && t("km {km}", { km: engine_km }), document.section, names].filter(Boolean).join(" "),
      kind === "recovery" && t("The engine is working again"),
      replaces && t("CORRECTION of {code}", { code: checkCode(replaces) }),
      doubt && t("Km doubted"),
      cause && label(String(cause)),
      ...more,
      `#${checkCode(digest)}`,
    ].filter(Boolean).join("\n");
  // It takes more than two parts only if the lines that are never dropped need more.
  const parts = Math.max(2, partsOf(compose("", [])));
  const fits = (text: string): boolean => partsOf(text) <= parts;
  const namings = NAME_LENGTHS.map((length) => section?.ends.map((end) => [...stationName(end)].slice(0, length).join("").trim()).join("-") ?? "");
  // The most useful first. Each goes in only if there is room for the whole of it.
  const wanted = [
    rear_km && t("Rear km {km}", { km: String(rear_km) }),
    helper && t("Help from {station}", { station: helper.code }),
    rear_metres && t("Detonators rear {metres}", { metres: laid(rear_metres) }),
    front_metres && t("Detonators front {metres}", { metres: laid(front_metres) }),
    empty_posts && label(String(empty_posts)),
    beside === "beside-free" && label(beside),
    note,
  ].flatMap((line) => (line ? String(line) : []));
  const names = namings.find((naming) => fits(compose(naming, []))) ?? "";
  return compose(names, wanted.reduce((kept: string[], line) => (fits(compose(names, [...kept, line])) ? [...kept, line] : kept), []));
}

// An advice, or word that the engine works again, in at most two parts of an SMS. crewapp/rules/sms.py reads it back at the station.
import { checkCode, type Code } from "../code/code";
import type { Section } from "../pack/shapes";
import { label, stationName, t } from "../text/words";

// Two parts hold 306 characters of the plain alphabet, but only 134 once any other is used.
const PLAIN = /^[A-Za-z0-9 \n.,:;()/'"!?#%&*+<=>@$_-]*$/;
const fits = (text: string): boolean => text.length <= (PLAIN.test(text) ? 306 : 134);
const NAME_LENGTHS = [60, 14, 8];

export function smsOf({ document, digest }: Code, section?: Section): string {
  const { train = "", engine_km = "?", rear_km, replaces, cause, note, doubt, help_from, to, front_metres, rear_metres } = document;
  const { kind, hurt, empty_posts } = document;
  const laid = (metres: unknown): string => (Array.isArray(metres) ? metres.join(" ") : "");
  const helper = section?.ends.find(({ code }) => to && help_from && (code === to) === (help_from === "front"));
  const compose = (names: string, more: string[]): string =>
    [
      hurt && label(String(hurt)),
      [t("Train {train}", { train }), (kind !== "recovery" || document.engine_km) && t("km {km}", { km: engine_km }), document.section, names].filter(Boolean).join(" "),
      kind === "recovery" && t("The engine is working again"),
      replaces && t("CORRECTION of {code}", { code: checkCode(replaces) }),
      doubt && t("Km doubted"),
      ...more,
      `#${checkCode(digest)}`,
    ].filter(Boolean).join("\n");
  const namings = NAME_LENGTHS.map((length) => section?.ends.map((end) => [...stationName(end)].slice(0, length).join("").trim()).join("-") ?? "");
  // The most useful first. Each goes in only if there is room for the whole of it.
  const wanted = [
    cause && label(String(cause)),
    rear_km && t("Rear km {km}", { km: String(rear_km) }),
    helper && t("Help from {station}", { station: helper.code }),
    rear_metres && t("Detonators rear {metres}", { metres: laid(rear_metres) }),
    front_metres && t("Detonators front {metres}", { metres: laid(front_metres) }),
    empty_posts && label(String(empty_posts)),
    note,
  ].flatMap((line) => (line ? String(line) : []));
  const names = [...namings.filter((naming) => fits(compose(naming, wanted.slice(0, 1)))), ...namings.filter((naming) => fits(compose(naming, []))), ""][0] as string;
  return compose(names, wanted.reduce((kept: string[], line) => (fits(compose(names, [...kept, line])) ? [...kept, line] : kept), []));
}

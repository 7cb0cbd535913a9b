// Getting a document off the phone with no data connection: by call or SMS.
import { html, nothing } from "lit-html";
import { MessageSquare, Phone } from "lucide-static";
import { type Code } from "../code/code";
import type { Incident } from "../device/store";
import { placeOf } from "../guide/place";
import { smsOf } from "../guide/sms";
import { sections, things } from "../kept/things";
import type { End, Facts, Station } from "../pack/shapes";
import { stationName, t } from "../text/words";
import { link, notice, type View } from "./controls";
import { isOutOfDate } from "./paper";

const call = (words: string, number: string): View => link(words, `tel:${number}`, "", "", Phone);
const callStation = (station?: Station): View[] => (station?.phone ? [call(t("Call {station}", { station: stationName(station) }), station.phone)] : []);

/** A drill must never ring a real station. */
export function smsButton(code: Code, station?: Station): View {
  if (code.document.drill || isOutOfDate(code)) return nothing;
  const section = sections().find((one) => one.code === code.document.section);
  return link(t("Send as SMS"), `sms:${station?.phone ?? ""}?body=${encodeURIComponent(smsOf(code, section))}`, "", "", MessageSquare);
}

export function callAndSms(code: Code, station?: Station): View {
  const sms = smsButton(code, station);
  return sms === nothing ? sms : html`<div class="pair">${callStation(station)} ${sms}</div>`;
}

/** The station that he has chosen, or else both. Control stands in where no station's number is known. */
export function callButtons(incident: Incident, facts: Facts, withControl = false): View[] {
  if (incident.drill) return [];
  const { section, stations } = placeOf(incident, facts);
  const chosen = callStation(stations[facts.help_from as End]);
  const calls = chosen.length ? chosen : (section?.ends ?? []).flatMap(callStation);
  const control = things.sections?.control;
  if (control && (withControl || !calls.length)) calls.push(call(t("Call Control"), control));
  return calls.length ? calls : [link(t("Open the dialler"), "tel:", "", "", Phone)];
}

export const stationCalls = (incident: Incident): View => html`<div class="pair">${callButtons(incident, {})}</div>`;

export function emergencyCalls({ drill }: Incident): View {
  if (drill) return notice("plain", t("This is a drill, so do not call anyone."));
  const control = things.sections?.control;
  return html`<div class="pair">
      ${control ? call(t("Call Control"), control) : nothing} ${call(t("Call 112"), "112")}
    </div>
    ${notice("plain", !control && t("This phone does not have Control’s number. A Station Master can pass your message on."))}`;
}

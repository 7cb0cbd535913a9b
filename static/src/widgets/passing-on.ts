// Getting a document off the phone with no data connection: by call or SMS.
import { html, nothing } from "lit-html";
import { MessageSquare, Phone } from "lucide-static";
import { correctionOf } from "../chain/standing";
import { type Code } from "../code/code";
import type { Incident } from "../device/store";
import { smsOf } from "../guide/sms";
import { sections, things } from "../kept/things";
import type { Section, Station } from "../pack/shapes";
import { stationName, t } from "../text/words";
import { link, notice, type View } from "./controls";

/** A drill must never ring a real station. */
export function callAndSms(code: Code, station?: Station): View {
  if (code.document.drill || correctionOf(code.digest, code)) return nothing;
  const section = sections().find((one) => one.code === code.document.section);
  const number = station?.phone ?? "";
  return html`<div class="pair">
    ${station?.phone ? link(t("Call {station}", { station: stationName(station) }), `tel:${number}`, "", "", Phone) : nothing}
    ${link(t("Send as SMS"), `sms:${number}?body=${encodeURIComponent(smsOf(code, section))}`, "", "", MessageSquare)}
  </div>`;
}

/** The section is known only from a duty or an answer, so there may be no number to offer. */
export function stationCalls({ drill }: Incident, section?: Section): View {
  const calls = (section?.ends ?? []).flatMap((end) => (end.phone ? link(t("Call {station}", { station: stationName(end) }), `tel:${end.phone}`, "", "", Phone) : []));
  return drill || !calls.length ? nothing : html`<div class="pair">${calls}</div>`;
}

export function emergencyCalls({ drill }: Incident): View {
  if (drill) return notice("plain", t("This is a drill, so do not call anyone."));
  const control = things.sections?.control;
  return html`<div class="pair">
      ${control ? link(t("Call Control"), `tel:${control}`, "", "", Phone) : nothing} ${link(t("Call 112"), "tel:112", "", "", Phone)}
    </div>
    ${notice("plain", !control && t("This phone does not have Control’s number. A Station Master can pass your message on."))}`;
}

// The two sides of 13.04(1)(b): getting the acknowledgement, and giving it from one's own phone.
import { html, nothing } from "lit-html";
import { Check, ScanLine } from "lucide-static";
import { addresseeOf, whyNotMine, wrongName, wrongTrain } from "../chain/answering";
import { isRelief } from "../chain/standing";
import { fromHex } from "../code/bytes";
import { type Code, digestOf, readCode } from "../code/code";
import { type Content, kindOf } from "../code/payload";
import { language } from "../device/preferences";
import type { Incident } from "../device/store";
import { acknowledgementOf, acknowledging, tooLong } from "../guide/documents";
import { settled, update, writing } from "../guide/incident";
import { write } from "../guide/papers";
import { believedIn } from "../guide/position";
import { asPlace } from "../guide/posts";
import { make } from "../kept/outbox";
import { tidy } from "../text/typed";
import { label, stationName, t } from "../text/words";
import { codeButton } from "./code-button";
import { button, link, notice, remember, scratch, textField, type View } from "./controls";
import type { Parts } from "./layout";
import { fingerSignature, helpStationOf } from "./paper";
import { addressOf, marksOf, paperInBrief } from "./paper-in-brief";
import { setting } from "./particulars";
import { drawnStrokes, signaturePad } from "./signature";

const nameProblem = (paper: Code, name: string): string | undefined =>
  wrongName(paper, name) ?? tooLong("name", tidy(name));

async function takeDrawn(shown: Incident, instruction: Code): Promise<void> {
  const incident = await settled(shown);
  const strokes = drawnStrokes();
  if (!strokes) return remember("problem", t("He has not signed yet."));
  scratch.delete("problem");
  if (nameProblem(instruction, incident.details.their_name)) return remember("tried");
  await update(incident, async (draft) => {
    const drawing = await write(draft, { kind: "drawing", strokes });
    const signed = await write(draft, {
      ...acknowledging(instruction, "drawn", draft.details.their_name),
      drawing: digestOf(fromHex(strokes)),
    });
    draft.documents.acknowledgement = signed.text;
    return [drawing, signed];
  });
}

/** One crew may not share a language, so what he signs is in both. */
function inBoth(say: (tongue: string) => string, look: string): View {
  return html`${["en", "hi"].map((tongue) => html`<p class=${look} lang=${tongue}>${say(tongue)}</p>`)}`;
}

function instructionIn(tongue: string, { document }: Code, { section }: Incident): string {
  const asked = section?.ends.find((end) => stationName(end) === helpStationOf(document));
  const unnamed =
    document.help_from === "front" ? t("the station ahead", {}, tongue) : t("the station behind", {}, tongue);
  const station = asked ? (tongue === "hi" && asked.name_hi) || asked.name : unnamed;
  return t(kindOf(document).statement, { station }, tongue);
}

export function acknowledgedBy(incident: Incident): View {
  const given = acknowledgementOf(incident)?.document;
  const name = [given?.name, label(String(given?.role ?? ""))].filter(Boolean).join(", ");
  return notice("good", given && t("Acknowledged by {name}", { name }));
}

/** He reads and signs on one screen, and signing is the answer. */
export function gettingAcknowledgement(incident: Incident): Parts {
  const [instruction, given] = [readCode(incident.documents.instruction), acknowledgementOf(incident)];
  if (given) return { between: [acknowledgedBy(incident), fingerSignature(given)] };
  if (!instruction || writing.isBehind) return {};
  const name = incident.details.their_name;
  const problem = scratch.has("tried") ? nameProblem(instruction, name) : "";
  const promise = kindOf({ kind: "acknowledgement", acknowledges: "instruction" }).statement;
  const next = link(t("Scan his reply"), "#scan", "primary", "", ScanLine);
  const [english, hindi] = ["en", "hi"].map((tongue) => t("I acknowledge it", {}, tongue)) as [string, string];
  const [words, other] = language() === "hi" ? [hindi, english] : [english, hindi];
  const acknowledge = button(words, () => takeDrawn(incident, instruction), "primary", other);
  return {
    between: html`<article class="paper brief signing">
        <p class="hint">${addressOf(instruction.document)}</p>
        ${inBoth((tongue) => instructionIn(tongue, instruction, incident), "statement")} ${marksOf(instruction)}
        <hr /> ${inBoth((tongue) => t(promise, {}, tongue), "promise")}
        <div class="pad">${signaturePad()} ${scratch.get("strokes") ? button(t("Clear"), () => remember("strokes", ""), "quiet") : html`<span aria-hidden="true">${t("Sign here with a finger")}</span>`}</div>
        ${scratch.get("problem") ? html`<p class="error" role="alert">${scratch.get("problem")}</p>` : nothing}
        ${textField("their_name", t("His name"), name, setting(incident, "their_name"), { problem })}
      </article>`,
    actions: html`<div class="pair signing-answers">
      ${codeButton(instruction, { words: t("He has his own phone"), next })} ${acknowledge}
    </div>`,
  };
}

export function showingBack(acknowledgement: Code): View {
  return html`${notice("good", t("You have acknowledged it. Now tap “Show its code”, and let him scan it."))} ${paperInBrief(acknowledgement)}`;
}

/** His train is never filled in from the paper, because it is the paper that is being checked. */
export function acknowledgementForm(
  given: Code,
  known: { train: string; name: string; part?: string },
  give: (content: Content) => unknown,
): View {
  const refusal = whyNotMine(given, known.part);
  if (refusal) return notice("bad", refusal);
  const typed = (name: "train" | "name"): string => scratch.get(`own-${name}`) ?? known[name];
  const problems = (): (string | undefined)[] => [
    tidy(typed("train")) ? wrongTrain(given, typed("train")) : t("This is needed."),
    nameProblem(given, typed("name")),
  ];
  const [ofTrain, ofName] = scratch.has("tried") ? problems() : [];
  const acknowledge = (): unknown =>
    problems().some(Boolean) ? remember("tried") : give(acknowledging(given, "own-phone", typed("name")));
  const number = isRelief(given) ? t("Your engine’s number") : t("Your train’s number");
  return html`<p><b>${t("Only the {addressee} may acknowledge this.", { addressee: label(addresseeOf(given)) })}</b></p>
    ${textField("own-train", number, typed("train"), (text) => remember("own-train", text), { capitals: true, problem: ofTrain })}
    ${textField("name", t("Your name"), typed("name"), (text) => remember("own-name", text), { problem: ofName })}
    ${button(isRelief(given) ? t("I acknowledge the place and speed") : t("I acknowledge it"), acknowledge, "primary", "", Check)}`;
}

export function givingAcknowledgement(incident: Incident): Parts {
  const [instruction, given] = [readCode(incident.documents.instruction), acknowledgementOf(incident)];
  if (!instruction) return { actions: link(t("Scan his instruction"), "#scan", "primary", "", ScanLine) };
  if (given) return { between: showingBack(given) };
  const give = (content: Content): unknown =>
    update(incident, async (draft) => {
      if (acknowledgementOf(draft)) return [];
      const code = await make({ ...content, joins: draft.id });
      draft.documents.acknowledgement = code.text;
      return [code];
    });
  const { train, name, engine_km } = incident.details;
  const known = { train: incident.trainIsScanned ? "" : train, name, part: believedIn(incident).facts.me };
  const places = { his: instruction.document.engine_km ?? "", own: asPlace(engine_km) };
  const differs = t(
    "His paper says km {his}, and your phone says km {own}. Tell him, so that he can correct it. The train stays either way.",
    places,
  );
  const warning = notice("warn", places.own && places.own !== places.his && differs);
  return {
    between: [paperInBrief(instruction, { withQr: false }), warning, acknowledgementForm(instruction, known, give)],
  };
}

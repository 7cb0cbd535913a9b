// The two sides of 13.04(1)(b): getting the acknowledgement, and giving it from one's own phone.
import { html, nothing } from "lit-html";
import { fromHex } from "../code/bytes";
import { type Code, digestOf, readCode } from "../code/code";
import { signatureOf } from "../code/verdict";
import type { Incident } from "../device/store";
import { acknowledgementOf, acknowledging, tooLong } from "../guide/documents";
import { settled, update, write } from "../guide/incident";
import { make } from "../outbox";
import { shipped } from "../shipped";
import { things } from "../state";
import { tidy } from "../typed";
import { t } from "../words";
import { button, notice, remember, scratch, textField, type View } from "./controls";
import { paper } from "./paper";
import { setting } from "./particulars";
import { printAndShare } from "./passing-on";
import { qr } from "./qr";
import { scanner } from "./scanner";
import { drawnStrokes, signaturePad } from "./signature";

const FORGED = ["altered", "wrong-signer", "key-not-valid"];

const nameProblem = (name: string): string | undefined => tooLong("name", tidy(name));
const scanProblem = (): View => notice("bad", scratch.has("problem") && t(scratch.get("problem") ?? ""));
// Marks a message for the catalogue. It is translated when shown.
const N_ = (message: string): string => message;

/** The code, if it is of that kind and fit to use. Otherwise the reason is put on the screen. */
async function accept(text: string, incident: Incident, kind: string, wrongKind: string): Promise<Code | void> {
  const code = readCode(text);
  if (code?.document.kind !== kind) return remember("problem", wrongKind);
  if (Boolean(code.document.drill) !== Boolean(incident.drill)) return remember("problem", N_("A drill’s codes and real codes cannot be mixed."));
  const signature = await signatureOf(code, things.trust?.keys ?? []);
  if (FORGED.includes(signature)) return remember("problem", shipped.signature_words[signature]);
  scratch.delete("problem");
  return code;
}

async function takeDrawn(shown: Incident, instruction: Code): Promise<void> {
  const incident = await settled(shown);
  const strokes = drawnStrokes();
  if (!strokes) return remember("problem", N_("He has not signed yet."));
  if (nameProblem(incident.details.their_name)) return;
  await update(incident, async (draft) => {
    const drawing = await write(draft, { kind: "drawing", strokes });
    const signed = await write(draft, { ...acknowledging(instruction, "drawn", draft.details.their_name), drawing: digestOf(fromHex(strokes)) });
    draft.documents.acknowledgement = signed.text;
    return [drawing, signed];
  });
}

async function takeScanned(text: string, incident: Incident, instruction: Code): Promise<void> {
  const code = await accept(text, incident, "acknowledgement", N_("That is not an acknowledgement. Scan the code that his phone shows."));
  if (!code) return;
  if (code.document.about !== instruction.digest) return remember("problem", N_("That acknowledges another instruction. Let him scan this one."));
  await update(incident, async (draft) => {
    draft.documents.acknowledgement = code.text;
    return [code];
  });
}

export function gettingAcknowledgement(incident: Incident): View {
  const instruction = readCode(incident.documents.instruction);
  const given = acknowledgementOf(incident);
  const { their_name } = incident.details;
  if (given) return html`${notice("good", t("The instruction is acknowledged."))} ${paper(given, { withQr: false })}`;
  if (!instruction) return nothing;
  const ways: Record<string, () => View> = {
    finger: () => html`${paper(instruction, { withQr: false })}
      ${textField("their_name", t("His name"), their_name, setting(incident, "their_name"), { problem: nameProblem(their_name) })}
      <p class="label">${t("Sign here with a finger")}</p>
      ${signaturePad()} ${scanProblem()}
      <div class="pair">
        ${button(t("Clear"), () => remember("strokes", ""))} ${button(t("I acknowledge it"), () => takeDrawn(incident, instruction), "primary")}
      </div>`,
    show: () => html`<p>${t("He scans this code with crewapp on his phone, and acknowledges there.")}</p>
      ${qr(instruction.text)} ${button(t("Now scan his code"), () => remember("way", "scan"), "primary")}`,
    scan: () => html`${scanProblem()} ${scanner((text) => takeScanned(text, incident, instruction))}`,
  };
  const way = scratch.get("way") ?? "";
  const choose = (next: string): void => {
    scratch.delete("problem");
    remember("way", next);
  };
  return html`${ways[way]?.() ?? nothing}
    <div class="choices">
      ${way === "finger" ? nothing : button(t("He signs on this phone"), () => choose("finger"), way ? "" : "primary")}
      ${way === "show" ? nothing : button(t("He uses his own phone"), () => choose("show"), way ? "" : "primary")}
    </div>`;
}

async function takeInstruction(text: string, incident: Incident): Promise<void> {
  const code = await accept(text, incident, "instruction", N_("That is not the written instruction. Scan the code that his phone shows."));
  if (!code) return;
  await update(incident, async (draft) => {
    draft.documents.instruction = code.text;
    return [code];
  });
}

function acknowledge(incident: Incident, instruction: Code): Promise<void> {
  return update(incident, async (draft) => {
    if (nameProblem(draft.details.name) || acknowledgementOf(draft)) return [];
    const code = await make({ ...acknowledging(instruction, "own-phone", draft.details.name), joins: draft.id });
    draft.documents.acknowledgement = code.text;
    return [code];
  });
}

export function showingBack(acknowledgement: Code): View {
  return html`${notice("good", t("Now let him scan this code."))} ${paper(acknowledgement)} ${printAndShare(acknowledgement)}`;
}

export function givingAcknowledgement(incident: Incident): View {
  const instruction = readCode(incident.documents.instruction);
  const given = acknowledgementOf(incident);
  const { name } = incident.details;
  const scanning = html`${scanProblem()} ${scanner((text) => takeInstruction(text, incident))}`;
  if (!instruction) return html`<p>${t("Scan the instruction from his phone.")}</p>${scanning}`;
  const again = button(t("Scan another instruction"), () => update(incident, (draft) => void delete draft.documents.instruction), "quiet");
  if (given) return html`${showingBack(given)} ${again}`;
  return html`${paper(instruction, { withQr: false })}
    ${textField("name", t("Your name"), name, setting(incident, "name"), { problem: nameProblem(name) })}
    ${button(t("I acknowledge it"), () => acknowledge(incident, instruction), "primary")} ${again}`;
}

// Gathers what this phone knows for a crew paper's sheet, and has the sheet's bundle make it.
import { redraw } from "../app/status";
import { whyNotHis } from "../chain/answering";
import { codeOf, compared, correctionOf, heldPapers } from "../chain/standing";
import { fromHex } from "../code/bytes";
import { type Code, checkCode, digestOf, NO_KEY, readCode } from "../code/code";
import { type Doc, kindOf } from "../code/payload";
import { pause } from "../device/waiting";
import { sections, things } from "../kept/things";
import { incidents, records } from "../kept/work";
import { shipped } from "../pack/shipped";
import type { SheetPack, SignedPaper } from "../sheet/shapes";
import type * as Bundle from "../sheet/sheet";
import { type QrDrawer, qrDrawer } from "./qr-loader";

const LONGEST_WAIT_MS = 1000;
const pack = shipped as typeof shipped & SheetPack;

let bundle: typeof Bundle | undefined;
let qrCanvas: QrDrawer;
let isAskedFor = false;
let isOverdue = false;

/** The code of the station that a paper's writer asks for help, if the paper says which way the train was going. */
export const stationAsked = ({ section = "", to, help_from }: Doc): string | undefined =>
  to && section.split("-").find((end) => (end === to) === (help_from === "front"));

export function strokesOf({ drawing }: Doc): string | undefined {
  const drawings = drawing ? [...records.values()].filter(({ kind }) => kind === "drawing") : [];
  return drawings
    .map((record) => codeOf(record)?.document.strokes ?? "")
    .find((hex) => digestOf(fromHex(hex)) === drawing);
}

/** A drill's papers are kept only with its incident. */
const drillPapers = (): Code[] =>
  [...incidents.values()].flatMap(({ drill, documents }) =>
    drill ? Object.values(documents).flatMap((text) => readCode(text) ?? []) : [],
  );

export function answerTo(instruction: Code): Code | undefined {
  const answers = (held: Code): boolean => held.document.about === instruction.digest;
  if (instruction.document.drill) return drillPapers().find(answers);
  // A finger signature is recorded by the phone that wrote the instruction.
  const isByFinger = (held: Code & { origin?: string }): boolean =>
    held.origin === "verified" && held.document.method === "drawn" && held.kid === instruction.kid;
  return heldPapers().find(
    (held) => answers(held) && (held.origin === "here" || isByFinger(held) || !whyNotHis(held, instruction)),
  );
}

function signed({ text, digest, document, kid }: Code): SignedPaper {
  const isChecked = heldPapers().some((held) => held.text === text && held.origin !== "unverified");
  const { person, signer } = things.identity ?? {};
  const key = things.trust?.keys.find((listed) => listed.kid === kid);
  const owner = person && signer?.kid === kid ? `${person.name}, ${person.staff_number}` : key?.name;
  const isSound = isChecked && document.at <= (key?.valid_until ?? Infinity);
  return {
    text,
    digest,
    document,
    signer: isSound ? owner : undefined,
    hasKey: kid !== NO_KEY,
    strokes: strokesOf(document),
  };
}

async function load(): Promise<void> {
  isAskedFor = true;
  const loaded = import(SHEET_URL).then(async (module: typeof Bundle) => {
    qrCanvas = await qrDrawer();
    bundle = module;
    redraw();
  });
  await Promise.race([loaded.catch(() => undefined), pause(LONGEST_WAIT_MS)]);
  isOverdue = true;
  redraw();
}

/** "loading" for a moment. Undefined for a station's paper, and where the bundle cannot be had. */
export function sheetFor(code: Code): Bundle.MadeSheet | "loading" | undefined {
  if (!pack.sheet.rows[code.document.kind]) return undefined;
  if (!isAskedFor) void load();
  if (!bundle) return isOverdue ? undefined : "loading";
  const isInstruction = ({ document }: Code): boolean => document.kind === "instruction";
  const instructions = [...heldPapers(), ...drillPapers()].filter(isInstruction);
  const paper =
    instructions.find((one) => one.digest === code.document.about && answerTo(one)?.digest === code.digest) ?? code;
  const [answer, correction] = [isInstruction(paper) ? answerTo(paper) : undefined, correctionOf(paper.digest, paper)];
  return bundle.make(
    { pack, kindOf, checkCode, stationAsked, qrCanvas },
    {
      paper: signed(paper),
      answer: answer && signed(answer),
      section: sections().find((section) => section.code === paper.document.section),
      railway: things.sections?.railway,
      corrected: correction && compared(paper.document, correction),
    },
  );
}

// What happens to a scanned code: it is judged on the phone at once, and by the server too if that answers.
import { redraw } from "../app/status";
import { isRelief, newsOf } from "../chain/standing";
import { type Code, readCode } from "../code/code";
import { kindOf } from "../code/payload";
import { CANNOT_CHECK, signatureOf } from "../code/verdict";
import { ask } from "../device/network";
import { withNews } from "../device/news";
import type { Paper } from "../device/store";
import { asRecords, make, scanned } from "../kept/outbox";
import { keepThings, things } from "../kept/things";
import { records, save } from "../kept/work";
import { asciiDigits, asCode, tidy } from "../text/typed";
import { numberOf } from "../widgets/paper";

interface ServerVerdict {
  digest?: string;
  signature: string;
  status: string;
  warnings?: string[];
  corrected_km?: string;
  corrected_train?: string;
  trouble?: string;
  closed_at?: number;
}

export interface Scan {
  code: Code | null;
  signature: string;
  /** Undefined while it is being asked, and null if it did not answer. */
  server?: ServerVerdict | null;
  isCancelledNow?: boolean;
  /** Those that were on the same sheet. */
  acknowledgements?: Scan[];
}

const SPENT_REMEMBERED = 500;
const MAY_BE_TRUE = ["genuine", "unsigned", "unknown-key", CANNOT_CHECK];

export const mayBeTrue = ({ signature }: Scan): boolean => MAY_BE_TRUE.includes(signature);

/** The station that this phone can act for. */
export function myStation(): string | undefined {
  const person = things.identity?.person;
  return (person?.role === "station-master" && person.station) || undefined;
}

export function recordAbout(code: Code, kind: string) {
  return [...records.values()].reverse().find((record) => record.kind === kind && record.about === code.digest);
}

/** "cancelled" or "withdrawn", if that is the last that this phone knows of the paper. */
export function spentAs(code: Code): string | undefined {
  const last = new Map(things.spent).get(code.digest) ?? (recordAbout(code, "cancellation") && "cancelled");
  return last === "issued" ? undefined : last;
}

const keepStatus = (code: Code, status: string) => keepThings({ spent: [...new Map([...(things.spent ?? []), [code.digest, status]])].slice(-SPENT_REMEMBERED) });

/** A crew's document goes into this phone's outbox too, so it arrives even if theirs never connects. */
async function carry(code: Code, signature: string): Promise<void> {
  const { incident, kind } = code.document;
  const station = myStation();
  const isNews = station && ["advice", "memo"].includes(kind) && !recordAbout(code, "receipt");
  const receipt = isNews ? [await make({ kind: "receipt", station, incident, about: code.digest })] : [];
  await save(undefined, asRecords(scanned(code, signature), ...receipt));
}

async function askServer(scan: Scan, code: Code): Promise<void> {
  const hasHeardAll = (recordAbout(code, "cancellation")?.state ?? "sent") === "sent";
  const verdict = await ask<ServerVerdict>("verify", "signature", { code: code.text });
  scan.server = verdict?.digest === code.digest ? verdict : null;
  scan.signature = scan.server?.signature ?? scan.signature;
  const status = scan.server?.status ?? "";
  // Its arrival was taken back, or was never booked.
  const isLiveAgain = status === "issued" && hasHeardAll && !scan.isCancelledNow && spentAs(code);
  if (isLiveAgain || ["cancelled", "withdrawn"].includes(status)) await keepStatus(code, status);
  if (scan.server?.warnings?.includes("superseded")) {
    await keepThings(withNews(things, [[code.digest, { ...newsOf(code.digest), superseded: true, km: scan.server.corrected_km }]]));
  }
  redraw();
}

/** `answered` is called later, once the server has answered or failed to. */
export async function judge(text: string, answered: (scan: Scan) => void): Promise<Scan> {
  const code = readCode(text);
  if (!code) return { code, signature: "not-ours", server: null };
  const scan: Scan = { code, signature: await signatureOf(code, things.trust?.keys ?? []) };
  const isRecord = kindOf(code.document).signer === "crew" && code.document.kind !== "situation";
  if ((isRecord || isRelief(code)) && mayBeTrue(scan)) await carry(code, scan.signature);
  if (code.document.drill) scan.server = null;
  else void askServer(scan, code).then(() => answered(scan));
  return scan;
}

export async function cancelOnArrival(scan: Scan, code: Code, complete: boolean): Promise<void> {
  scan.isCancelledNow = true;
  // The register may not have a desk's ticket yet, so the cancellation repeats what it says.
  const { desk, section, train, kind } = code.document;
  const repeated = desk ? { section, train, holds: kind, note: numberOf(code.document) } : {};
  await save(undefined, asRecords(await make({ kind: "cancellation", station: myStation(), about: code.digest, complete, ...repeated })));
  await keepStatus(code, "cancelled");
  redraw();
}

/** "nrl 7" and "7" both find NRL-0007 among the live papers that this station has kept. */
export function keptPapers(number: string): Paper[] {
  const plain = (text: string): string => asCode(text).replace(/[-/]/g, "").replace(/(^|\D)0+(?=\d)/g, "$1");
  const wanted = plain(number);
  return (things.papers ?? []).filter((paper) => [plain(paper.number), plain(paper.number.replace(/.*\D/, ""))].includes(wanted));
}

export async function serverPapers(number: string): Promise<Paper[] | undefined> {
  return (await ask<{ papers: Paper[] }>(`papers?number=${encodeURIComponent(asciiDigits(tidy(number)))}`, "papers"))?.papers;
}

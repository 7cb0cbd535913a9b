// Fills in the sheet's form. crewapp/documents/sheets.py is its twin, and a browser test compares them.
import { fromHex } from "../code/bytes";
import type { Doc } from "../code/payload";
import type { End } from "../pack/shapes";
import { momentText } from "../text/time";
import type { Both, Known, Part, Sheet, SignedPaper, Tools } from "./shapes";

type Values = Record<string, string | Both>;

const PEN_UP = "255";
const NO_RAILWAY = "____________";

const same = (text: string): Both => [text, text];
const each = (said: (side: 0 | 1) => string): Both => [said(0), said(1)];

export const inOneLine = ([english, hindi]: Both): string => (english === hindi ? english : `${english} / ${hindi}`);

function pathOf(strokes: string): string {
  const lines = fromHex(strokes).join(" ").split(PEN_UP);
  return lines.map((points) => (points.trim() ? `M${points}` : "")).join("");
}

export function sheetOf({ pack, kindOf, checkCode, stationAsked }: Tools, known: Known): Sheet {
  const { paper, answer, section, corrected } = known;
  const form = pack.sheet;
  const labels = new Map(Object.entries(pack.labels));

  function both(message = "", values: Values = {}): Both {
    return each((side) =>
      ((side && pack.hindi[message]) || message).replace(/\{(\w+)\}/g, (whole, name: string) => {
        const value = values[name] ?? whole;
        return typeof value === "string" ? value : value[side];
      }),
    );
  }
  const words = (name: string, values?: Values): Both => both(form.words[name], values);
  const label = (term: string): Both => (labels.has(term) ? both(labels.get(term)) : same(term));
  const addressee = (document: Doc): Both => label(document.addressee ?? "loco-pilot");

  function station(code: string): Both {
    const end = section?.ends.find((one) => one.code === code);
    return end ? [end.name, end.name_hi || end.name] : same(code);
  }

  function helpStation(document: Doc): Both {
    const asked = stationAsked(document);
    const end: End = document.help_from === "front" ? "front" : "rear";
    return asked ? station(asked) : both(form.end_stations[end]);
  }

  function fieldText(document: Doc, name: string): Both {
    const value = document[name];
    if (value === undefined) {
      const isUnprotected = new RegExp(form.unprotected_when[name] as string).test(String(document.situation));
      return words(isUnprotected ? "none_needed" : "not_known");
    }
    if (name === "help_from") return helpStation(document);
    if (name === "to") return station(String(value));
    const type = pack.fields[name]?.type;
    if (type === "term") return label(String(value));
    if (type === "time") return same(momentText(Number(value)));
    if (type === "bytes") return same(checkCode(String(value)));
    return same(Array.isArray(value) ? value.join(", ") : String(value));
  }

  function boxes(document: Doc, row: string[]): [Both, Both][] {
    const own = { ...form.labels, ...(document.cause === "parted" && form.labels_if_parted) };
    return row
      .filter((name) => name in document || pack.fields[name]?.type === "metres")
      .map((name) => [both(own[name] ?? pack.fields[name]?.label), fieldText(document, name)]);
  }

  function signing({ document, signer, hasKey, strokes }: SignedPaper): Both[] {
    const isDrawn = document.method === "drawn";
    const said = isDrawn ? [words("drawn")] : [];
    if (isDrawn && !strokes && !document.drill) said.push(words("no_drawing"));
    if (!signer) return [...said, both(form.signature_words[hasKey ? "cannot-check" : "unsigned"])];
    return [...said, words(isDrawn ? "record_signed" : "signed", { signer })];
  }

  function superseded(): Both[] {
    if (!corrected) return [];
    const { was, km } = corrected;
    const change = km.includes(";") ? "disputed" : km === was ? "not_moved" : "moved";
    return [words("superseded"), ...(km === "?" ? [] : [words(change, { km, places: km })])];
  }

  function partOf(signed: SignedPaper, rows: string[][], stamps: Both[]): Part {
    const { document, strokes } = signed;
    const kind = kindOf(document);
    const [name, [english, hindi]] = [document.name ?? "", label(String(document.role ?? ""))];
    const isSigned = document.method === "drawn" ? strokes : signed.signer;
    if (document.drill) stamps.push(words("drill"));
    if (document.replaces) stamps.push(words("correction", { code: checkCode(document.replaces) }));
    return {
      title: both(kind.title),
      statement: both(kind.statement, { station: helpStation(document) }),
      writer: [[name, english].filter(Boolean).join(", "), hindi || name],
      signing: signing(signed),
      ink: isSigned ? [] : ["name", "signature"].slice(name ? 1 : 0).map((line) => words(line)),
      stamps,
      rows: rows.map((row) => boxes(document, row)).filter((row) => row.length),
      to: kind.shown.includes("addressee") ? words("to", { addressee: addressee(document) }) : undefined,
      drawing: strokes && pathOf(strokes),
      code: signed.text,
      number: checkCode(signed.digest),
    };
  }

  function blankAnswer(): Part {
    const kind = kindOf({ kind: "acknowledgement", acknowledges: "instruction" });
    return {
      title: both(kind.title),
      statement: both(kind.statement),
      writer: addressee(paper.document),
      signing: [words("unanswered")],
      ink: ["name", "signature", "time"].map((line) => words(line)),
      stamps: [],
      rows: [],
    };
  }

  const { document } = paper;
  const { basis } = kindOf(document);
  const parts = [partOf(paper, form.rows[document.kind] ?? [], superseded())];
  if (answer) parts.push(partOf(answer, form.rows_of_answer, []));
  else if (document.kind === "instruction" && !corrected) parts.push(blankAnswer());
  return {
    // The form has the word already.
    railway: known.railway?.replace(/\s*railways?$/i, "") || NO_RAILWAY,
    railwayWord: words("railway"),
    section: each((side) => section?.ends.map(({ code }) => station(code)[side]).join(" – ") ?? document.section ?? ""),
    numberWord: words("number"),
    basis: basis ? (labels.has(basis) ? label(basis) : words("rule", { number: basis })) : undefined,
    parts,
    foot: words("foot"),
    isSuperseded: Boolean(corrected),
  };
}

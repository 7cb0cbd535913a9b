// The sheet's form as the field pack has it, what the phone knows of a paper, and the sheet that they make.
import type { Code } from "../code/code";
import type { Content, Doc } from "../code/payload";
import type { End, Kind, Pack, Section } from "../pack/shapes";

/** Declared in crewapp/documents/sheet_form.py. */
export interface SheetForm {
  rows: Record<string, string[][]>;
  rows_of_answer: string[][];
  labels: Record<string, string>;
  labels_if_parted: Record<string, string>;
  unprotected_when: Record<string, string>;
  end_stations: Record<End, string>;
  signature_words: Record<string, string>;
  words: Record<string, string>;
}

export type SheetPack = Pick<Pack, "hindi" | "labels" | "fields"> & { sheet: SheetForm };

/** What the sheet's bundle borrows from the crew's script, so that it holds no second copy. */
export interface Tools {
  pack: SheetPack;
  kindOf: (document: Content) => Kind;
  checkCode: (digest: string) => string;
  stationAsked: (document: Doc) => string | undefined;
  qrCanvas: (text: string, modulePixels?: number) => HTMLCanvasElement;
}

export interface SignedPaper extends Pick<Code, "text" | "digest" | "document"> {
  /** Whose phone signed it, only if this phone made or checked that signature. */
  signer?: string;
  hasKey: boolean;
  /** A finger signature, as hex. */
  strokes?: string;
}

export interface Known {
  paper: SignedPaper;
  /** An instruction's acknowledgement. */
  answer?: SignedPaper;
  section?: Section;
  railway?: string;
  /** If it is superseded: the km that it gave, and the km now. */
  corrected?: { was: string; km: string };
}

export type Both = [english: string, hindi: string];

/** As in crewapp/documents/sheets.py. */
export interface Part {
  title: Both;
  statement: Both;
  writer: Both;
  signing: Both[];
  ink: Both[];
  stamps: Both[];
  rows: [label: Both, value: Both][][];
  to?: Both;
  drawing?: string;
  code?: string;
  number?: string;
}

export interface Sheet {
  railway: string;
  railwayWord: Both;
  section: Both;
  numberWord: Both;
  basis?: Both;
  parts: Part[];
  foot: Both;
  isSuperseded: boolean;
}

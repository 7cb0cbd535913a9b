// The shapes of what the server compiles in crewapp/web/field_pack.py.

export type Facts = Record<string, string>;
export type Condition = Record<string, string[]>;
export type End = "front" | "rear";

export interface Line {
  basis: string;
  text: string;
  when: Condition;
  folded?: boolean;
  /** The railway and its rule number, when the words are a railway's own. */
  cites?: string;
  /** The step's drawing gives this order. */
  drawn?: boolean;
}

export interface Choice {
  id: string;
  label: string;
  sets: Facts;
  when: Condition;
  hint: string;
  needs: string;
  /** Its label where the question shares a screen with orders. */
  brief?: string;
  /** Offered under "Other news". */
  is_rare?: boolean;
}

export interface Step {
  id: string;
  phase: string;
  basis: string;
  title: string;
  when: Condition;
  lines: Line[];
  choices: Choice[];
  widget: string;
  document: string;
  sends: string[];
  where?: string;
  rests_on?: string[];
  /** Topics that a later step would ask, and who is offered each on this screen. */
  asks?: Record<string, Condition>;
}

export interface Topic {
  id: string;
  name: string;
  question: string;
  when: Condition;
  choices: Choice[];
  clears: string[];
  brief?: string;
}

export interface Field {
  key: number;
  type: "text" | "term" | "number" | "time" | "flag" | "bytes" | "metres";
  limit: number;
  label: string;
}

export interface Kind {
  number: number;
  signer: "station" | "station-staff" | "crew";
  required: string[];
  title: string;
  basis: string;
  statement: string;
  shown: string[];
  letter: string;
  varies_by?: string;
  variants?: Record<string, Partial<Kind>>;
}

/** Some words and what they cite, or nothing. */
export type Said = [text?: string, cites?: string];

/** What an edition of a railway's own rules says at one named place. */
export interface ZonalPlace {
  place: string;
  subject: string;
  readers: string[];
  /** False where the app's precaution stands in. */
  is_own: boolean;
  said: Said;
  /** What the default says, if that differs. */
  at_first?: Said;
}

export interface Railway {
  mark: string;
  name: string;
  edition: string;
  was_adopted: boolean;
  /** A gradient of "1 in" this figure, or any lower one, is steep. */
  steep_one_in?: number | null;
  places: ZonalPlace[];
}

/** An incident keeps the pack that it began with, and an earlier release's may lack what is optional here. */
export interface Pack {
  version: string;
  steps: Step[];
  decisions: [string, [Condition, string][]][];
  crews: Choice[];
  metres: { by_rule: Record<string, number[]>; by_gauge: Record<string, number[]> };
  railway?: Railway;
  topics?: Topic[];
  parts?: Choice[];
  shared?: [string, string[]][];
  others?: Line[];
  timers?: (Line & { minutes: number })[];
  longest_train?: number;
  detained_minutes?: number;
  summaries: [string, string][];
  labels: Record<string, string>;
  crew_roles: string[];
  causes: string[];
  fields: Record<string, Field>;
  kinds: Record<string, Kind>;
  signature_words: Record<string, string>;
  max_code_length: number;
  old_after_seconds: number;
  just_in_seconds: number;
  drift_seconds: number;
  hindi: Record<string, string>;
}

export interface Station {
  code: string;
  name: string;
  name_hi: string;
  phone: string;
  km: number | null;
  at?: [latitude: number, longitude: number];
}

export interface Section {
  code: string;
  system: string;
  gauge: string;
  detonators: number[];
  markers?: string;
  /** Its steepest gradient, as "1 in" this figure, or 0 if it is level. Undefined if the office has not said. */
  steepest?: number;
  /** Whether another line runs beside it. Undefined if the office has not said. */
  has_line_beside?: boolean;
  /** The base station first. */
  ends: [Station, Station];
}

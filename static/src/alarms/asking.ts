// One request about alarms. A desk signs it, so that it hears though its sign-in has lapsed.
import { signed } from "../desk/reporting";
import { readKept } from "../desk/store";
import { ask } from "../device/network";

export interface Alarm {
  id: string;
  title: string;
  detail: string;
  where: string;
  page: string;
  rings: boolean;
  may_see: boolean;
  done: string;
  withdraw: string;
  climb: string;
  to_call: { party: string; words: string; number: string; told: string; unreached: string }[];
  calls: [words: string, number: string][];
  who?: { heading: string; parties: { name: string; state: string; has_seen: boolean }[] };
}

export interface Heard {
  pulse: string;
  alarms: Alarm[];
  more?: string;
  csrf?: string;
}

export interface Answer {
  id: string;
  act: "seen" | "done" | "withdraw" | "told" | "unreached";
  party?: string;
}

export interface Page {
  /** The desk's own page hears for its station, whoever is signed in. */
  isDesk: boolean;
  muted?: boolean;
  csrf?: string;
}

async function asTheDesk({ muted }: Page, answer?: Answer): Promise<Heard | null> {
  const desk = (await readKept().catch(() => undefined))?.desk;
  if (!desk?.mark || desk.standing !== "good") return null;
  const asks = await signed(desk, { alarms: { muted, ...answer } });
  return ask<Heard>("desk/alarms", "pulse", { kid: desk.kid, asks });
}

function asSignedIn({ muted, csrf = "" }: Page, answer?: Answer): Promise<Heard | null> {
  if (answer) return ask<Heard>(`alarms/${answer.id}`, "pulse", answer, { "X-CSRFToken": csrf });
  return ask<Heard>(muted ? "alarms?muted" : "alarms", "pulse");
}

export async function askAboutAlarms(page: Page, answer?: Answer): Promise<Heard | null> {
  const [first, second] = page.isDesk ? [asTheDesk, asSignedIn] : [asSignedIn, asTheDesk];
  return (await first(page, answer)) ?? second(page, answer);
}

// The documents on this phone, and the outbox.
import { wordInBrief } from "../widgets/word";
import { html, nothing } from "lit-html";
import { FileText } from "lucide-static";
import { status } from "../app/status";
import { isPaper } from "../chain/standing";
import { readCode } from "../code/code";
import type { Held } from "../device/store";
import { send, unsent, unsentPapers } from "../kept/outbox";
import { isMine } from "../kept/things";
import { incidents, records } from "../kept/work";
import { shipped } from "../pack/shipped";
import { momentText, t } from "../text/words";
import { button, heading, link, notice, rows, type View } from "../widgets/controls";
import { deliveryText, paper, standingText, whenItGoes } from "../widgets/paper";
import { callAndSms } from "../widgets/passing-on";
import { printAndShare } from "../widgets/sharing";
import { correctThis } from "./correction";

const titleOf = ({ kind }: Held): string => t(shipped.kinds[kind]?.title ?? kind);

function outboxState(): View {
  const count = unsentPapers().length;
  if (count) return html`${notice("warn", `${t("Unsent: {count}", { count })}. ${whenItGoes()}`)} ${button(t("Try sending now"), send)}`;
  if (unsent().length) return html`${notice("plain", t("No paper is waiting. The log of steps has yet to be sent."))} ${button(t("Try sending now"), send)}`;
  const refused = [...records.values()].filter((record) => record.state === "rejected" && isPaper(record) && isMine(record)).length;
  if (refused) return notice("warn", t("Refused by the server: {count}. Show or tell them to the station.", { count: refused }));
  return status.read ? notice("good", t("Nothing is waiting to be sent.")) : notice("warn", t("Not known yet: this phone’s storage has not been read."));
}

export function papersScreen(): View {
  const mine = [...records.values()].filter(isMine).sort((a, b) => b.keptAt - a.keptAt);
  const waiting = mine.filter((record) => record.state !== "sent" && record.kind === "cancellation");
  const others = unsentPapers().filter((record) => !isMine(record)).length;
  const about = (record: Held): string =>
    [momentText(record.keptAt / 1000), isPaper(record) ? standingText(record.digest) : deliveryText(record.digest, true)].filter(Boolean).join(" · ");
  return html`${heading(t("Papers and outbox"))}
    ${outboxState()}
    ${notice("plain", others > 0 && t("{count} of them belong to someone who has signed out. They are sent, but not shown.", { count: others }))}
    ${rows(...mine.filter(isPaper).map((record) => link(titleOf(record), `#paper/${record.digest}`, "row", about(record), FileText)))}
    ${waiting.length ? html`<h2>${t("Other records")}</h2>` : nothing}
    <ul class="lines">${waiting.map((record) => html`<li>${titleOf(record)} <span class="hint">${about(record)}</span></li>`)}</ul>`;
}

export function paperScreen([digest = ""]: string[]): View {
  const record = records.get(digest);
  const code = record && isMine(record) && readCode(record.code);
  if (!code) return papersScreen();
  const own = incidents.get(code.document.incident ?? "");
  const isOwnAndLatest = own && record.kind !== "acknowledgement" && own.documents[record.kind] === record.code;
  return html`<h1 tabindex="-1" class="unseen">${titleOf(record)}</h1>
    ${wordInBrief(code.document.incident)} ${paper(code)} ${record.kind === "advice" ? callAndSms(code) : nothing} ${printAndShare(code)}
    ${isOwnAndLatest ? correctThis(own) : nothing}`;
}

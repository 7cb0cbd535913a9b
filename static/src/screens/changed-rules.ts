// What has changed in his part since the railway's rules were changed. It is only ever offered, below "Train stopped".
import { html, nothing } from "lit-html";
import { BookOpen, Check } from "lucide-static";
import { status } from "../app/status";
import { language } from "../device/preferences";
import { acknowledgeRules, type ChangedOrder, changedOrders, isAcknowledgementDue } from "../guide/changed-rules";
import { usualPart } from "../guide/incident";
import { things } from "../kept/things";
import { shipped } from "../pack/shipped";
import { t } from "../text/words";
import { button, heading, link, notice, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { editionName } from "../widgets/zonal";

export function changedRulesLink(): View {
  if (!status.read || !isAcknowledgementDue()) return nothing;
  const hint = t("Read what has changed in your orders");
  return html`<div class="choices">${link(t("Your railway’s rules have changed"), "#changed-rules", "primary", hint, BookOpen)}</div>`;
}

function said(both: string[]): View {
  const [text, cites] = language() === "hi" ? both.slice(2) : both;
  return text ? html`${text} <span class="basis zonal cited">${cites}</span>` : html`${t("Nothing is said.")}`;
}

function changeCard({ subject, before, after }: ChangedOrder): View {
  return html`<section class="card change">
    <h2>${t(subject)}</h2>
    <p><b>${t("Now:")}</b> ${said(after)}</p>
    <p class="hint">${t("Before:")} ${said(before)}</p>
  </section>`;
}

/** Undefined, which shows the home screen, once there is nothing to acknowledge. */
export function changedRulesScreen(): View | undefined {
  if (!isAcknowledgementDue()) return undefined;
  const parts = [things.identity?.person.role, usualPart(), things.deputed && "pilot-guard"];
  const changes = changedOrders(shipped.crew_roles.filter((part) => parts.includes(part)));
  const acknowledge = async (): Promise<void> => {
    await acknowledgeRules();
    location.replace("#");
  };
  return screen(
    html`${heading(t("What has changed in your orders"))}
      <p>${t("This phone now follows these zonal rules: {edition}", { edition: editionName() })}</p>
      ${notice("plain", !changes.length && t("Nothing has changed in your part."))} ${changes.map(changeCard)}
      ${notice("plain", !things.identity && t("You are not signed in, so your railway will not know that you have read this."))}`,
    button(t("I have read these changes"), acknowledge, "primary", "", Check),
  );
}

// Reading a QR from the camera, or from a photo or a PDF.
import { html, nothing, render } from "lit-html";
import { checkCode, readCode } from "../code/code";
import { kindOf } from "../code/payload";
import { readDuty } from "../code/duty";
import { t } from "../text/words";
import { button, notice, type View } from "../widgets/controls";
import { numberOf } from "../widgets/paper";
import type { Camera } from "./camera";
import { cannotDecode, codesIn, decoder, decodesASample } from "./reading";
import { type Sheet, sheetsOf } from "./sheets";

// A camera seldom reads both of a sheet's codes in the same frame, so it looks a little longer.
const FRAMES_GATHERED = 4;

class CodeScanner extends HTMLElement {
  private camera?: Camera;
  private seen = new Set<string>();
  private offered: string[] = [];
  private problem = (): string => "";
  private readonly draw = (): unknown => render(this.view(), this);

  connectedCallback(): void {
    addEventListener("redraw", this.draw);
    this.draw();
    void this.watch();
  }

  disconnectedCallback(): void {
    removeEventListener("redraw", this.draw);
    this.camera?.close();
  }

  private complain(problem: () => string): void {
    this.problem = problem;
    this.draw();
  }

  private found(sheet: Sheet): void {
    this.dispatchEvent(new CustomEvent("scanned", { detail: sheet }));
  }

  /** Once there has been a choice, it stands until one is tapped, though the camera loses sight of the other. */
  private take(texts: string[]): void {
    for (const text of texts) this.seen.add(text);
    const all = [...new Set([...this.offered, ...texts])];
    const [first, second] = sheetsOf(all);
    if (second) this.offered = all;
    else if (first) this.found(first);
    this.draw();
  }

  private async watch(): Promise<void> {
    if (!(await decodesASample())) return this.complain(cannotDecode);
    const { Camera, decode } = await decoder();
    const video = this.querySelector("video") as HTMLVideoElement;
    let frames: string[][] = [];
    this.camera = new Camera(video, this.draw);
    await this.camera.run(async () => {
      const texts = await decode(video, video.videoWidth, video.videoHeight);
      if (frames.length || texts.some((text) => !this.seen.has(text))) frames.push(texts);
      if (frames.length < FRAMES_GATHERED) return;
      this.take(frames.flat());
      frames = [];
    });
  }

  private async readPhoto(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    input.value = "";
    if (!file) return;
    const found = await codesIn(file);
    this.offered = [];
    if (!Array.isArray(found)) this.complain(found);
    else if (found.length) this.take(found);
    else this.complain(() => t("No QR code could be read. Hold it flat, in good light, and try again."));
  }

  private choice(sheet: Sheet): View {
    const [text, acknowledgement] = sheet;
    const [code, duty] = [readCode(text), readDuty(text)];
    const words = code ? `${t(kindOf(code.document).title)} ${numberOf(code.document)}` : duty ? t("Today’s duty") : t("Not a crewapp code");
    const { train, section } = code?.document ?? duty ?? {};
    const hint = [train, section, code && checkCode(code.digest), acknowledgement && t("With its acknowledgement")];
    return button(words, () => this.found(sheet), "answer", hint.filter(Boolean).join(" · "));
  }

  private cameraControls(camera: Camera): View {
    const { state, torch, lenses } = camera;
    return html`${notice("warn", state === "busy" && t("The camera is busy. Close any other app that is using it, or use a photo."))}
      ${state === "refused" ? html`${notice("warn", t("The camera cannot be used. Allow it in the browser’s settings, or use a photo."))} ${button(t("Try the camera again"), () => camera.tryAgain())}` : nothing}
      ${torch === undefined ? nothing : button(torch ? t("Torch off") : t("Torch on"), () => camera.switchTorch())}
      ${lenses.length > 1 ? button(t("Use another camera"), () => camera.useNextLens()) : nothing}`;
  }

  private view(): View {
    return html`
      ${this.offered.length ? html`<h2>${t("There is more than one code. Which do you mean?")}</h2><div class="choices">${sheetsOf(this.offered).map((sheet) => this.choice(sheet))}</div>` : nothing}
      <video muted playsinline ?hidden=${this.camera?.state !== "live"} aria-hidden="true"></video>
      ${notice("warn", this.problem())} ${this.camera ? this.cameraControls(this.camera) : nothing}
      <label class="button">
        ${t("Use a photo or a PDF")}
        <input class="unseen" type="file" accept="image/*,application/pdf" @change=${(event: Event) => this.readPhoto(event.target as HTMLInputElement)} />
      </label>
    `;
  }
}

customElements.define("code-scanner", CodeScanner);

export function scanner(scanned: (...sheet: Sheet) => unknown): View {
  return html`<code-scanner @scanned=${(event: CustomEvent<Sheet | string>) => scanned(...([event.detail].flat() as Sheet))}></code-scanner>`;
}

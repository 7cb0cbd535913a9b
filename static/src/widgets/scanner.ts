// Reading a QR from the camera, or from a photo when the camera is refused.
import { html, nothing, render } from "lit-html";
import type * as Decoder from "../decoder";
import { pause } from "../device/waiting";
import { t } from "../words";
import { button, notice, type View } from "./controls";

const BETWEEN_FRAMES_MS = 150;
const PHOTO_MEGABYTES = 25;

const decoder = (): Promise<typeof Decoder> => import(DECODER_URL);

class CodeScanner extends HTMLElement {
  private stream?: MediaStream;
  private torch?: boolean;
  private lastSeen = "";
  private problem = (): string => "";
  private readonly draw = (): unknown => render(this.view(), this);

  connectedCallback(): void {
    addEventListener("redraw", this.draw);
    this.draw();
    void this.watch();
  }

  disconnectedCallback(): void {
    removeEventListener("redraw", this.draw);
    this.stop();
  }

  private stop(): void {
    for (const track of this.stream?.getTracks() ?? []) track.stop();
    this.stream = this.torch = undefined;
  }

  private complain(problem: () => string): void {
    this.problem = problem;
    this.draw();
  }

  private found(text: string): void {
    this.lastSeen = text;
    this.dispatchEvent(new CustomEvent("scanned", { detail: text }));
  }

  private async watch(): Promise<void> {
    try {
      this.stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment", width: { ideal: 1920 } } });
      if (!this.isConnected) return;
      this.draw();
      const video = this.querySelector("video") as HTMLVideoElement;
      video.srcObject = this.stream;
      const [{ decode }] = await Promise.all([decoder(), video.play()]);
      if ((this.stream?.getVideoTracks()[0]?.getCapabilities?.() as { torch?: boolean })?.torch) this.torch = false;
      this.draw();
      while (this.isConnected) {
        const text = video.videoWidth ? await decode(video, video.videoWidth, video.videoHeight) : undefined;
        if (text && text !== this.lastSeen) this.found(text);
        await pause(BETWEEN_FRAMES_MS);
      }
    } catch {
      this.problem = () => t("The camera cannot be used. Allow it in the browser’s settings, or use a photo.");
    } finally {
      this.stop();
      this.draw();
    }
  }

  private async switchTorch(): Promise<void> {
    const wanted = { torch: !this.torch } as MediaTrackConstraintSet;
    await this.stream?.getVideoTracks()[0]?.applyConstraints({ advanced: [wanted] });
    this.torch = !this.torch;
    this.draw();
  }

  private async readPhoto(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    input.value = "";
    if (!file) return;
    if (file.size > PHOTO_MEGABYTES * 1e6) return this.complain(() => t("The file is larger than {limit} MB.", { limit: PHOTO_MEGABYTES }));
    const picture = await createImageBitmap(file).catch(() => undefined);
    if (!picture) return this.complain(() => t("That file is not a picture that this browser can open. Use a JPEG or PNG."));
    const text = await decoder().then(({ decode }) => decode(picture, picture.width, picture.height)).catch(() => undefined);
    if (text) this.found(text);
    else this.complain(() => t("No QR code could be read. Hold it flat, in good light, and try again."));
  }

  private view(): View {
    return html`
      <video muted playsinline ?hidden=${!this.stream} aria-hidden="true"></video>
      ${notice("warn", this.problem())}
      ${this.torch === undefined ? nothing : button(this.torch ? t("Torch off") : t("Torch on"), () => this.switchTorch())}
      <label class="button">
        ${t("Use a photo")}
        <input class="unseen" type="file" accept="image/*" @change=${(event: Event) => this.readPhoto(event.target as HTMLInputElement)} />
      </label>
    `;
  }
}

customElements.define("code-scanner", CodeScanner);

export function scanner(scanned: (text: string) => unknown): View {
  return html`<code-scanner @scanned=${(event: CustomEvent<string>) => scanned(event.detail)}></code-scanner>`;
}

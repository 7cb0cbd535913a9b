// The camera, for as long as a scanner shows. It travels in the decoder's file, to keep the first script small.
import { pause } from "../device/waiting";

const BETWEEN_FRAMES_MS = 150;
const BUSY_MS = 1500;
const LENS = "lens";
// Another app has it, or the system took it. Any other refusal would only be repeated.
const PASSING = ["NotReadableError", "AbortError"];
const NO_SUCH_LENS = ["OverconstrainedError", "NotFoundError"];

function chosenLens(): string {
  try {
    return localStorage.getItem(LENS) ?? "";
  } catch {
    return "";
  }
}

export class Camera {
  state: "opening" | "live" | "busy" | "refused" = "opening";
  /** Undefined where there is none. */
  torch?: boolean;
  lenses: string[] = [];
  private lens = chosenLens();
  private track?: MediaStreamTrack;

  constructor(
    private readonly video: HTMLVideoElement,
    private readonly changed: () => unknown,
  ) {}

  /** Calls `look` for each frame until the video leaves the page, and opens the camera again whenever it is lost. */
  async run(look: () => Promise<void>): Promise<void> {
    while (this.video.isConnected) {
      // A hidden page lets go of it, so that another app can have it.
      if (document.hidden) this.track?.stop();
      else if (this.track?.readyState !== "live") await this.open();
      else if (this.track.muted || this.video.paused) await this.waitOrLetGo(this.track);
      else if (this.video.videoWidth) await look().catch(() => undefined);
      await pause(this.state === "busy" ? BUSY_MS : BETWEEN_FRAMES_MS);
    }
    this.track?.stop();
  }

  close(): void {
    this.track?.stop();
  }

  tryAgain(): void {
    this.close();
    this.become("opening");
  }

  useNextLens(): void {
    const present = this.lens || this.track?.getSettings().deviceId || "";
    this.lens = this.lenses[(this.lenses.indexOf(present) + 1) % this.lenses.length] ?? "";
    try {
      localStorage.setItem(LENS, this.lens);
    } catch {
      // The choice then lasts while this scanner shows.
    }
    this.tryAgain();
  }

  async switchTorch(): Promise<void> {
    await this.track?.applyConstraints({ advanced: [{ torch: !this.torch } as MediaTrackConstraintSet] });
    this.torch = !this.torch;
    this.changed();
  }

  private become(state: Camera["state"]): void {
    this.state = state;
    if (state !== "live") this.torch = undefined;
    this.changed();
  }

  /** An iPhone mutes or pauses a camera that it has taken away, and may never give it back. */
  private async waitOrLetGo(track: MediaStreamTrack): Promise<void> {
    await pause(BUSY_MS);
    if (!track.muted && !this.video.paused) return;
    track.stop();
    this.become("busy");
  }

  private async open(): Promise<void> {
    if (this.state === "refused") return;
    const { lens } = this;
    const which = lens ? { deviceId: { exact: lens } } : { facingMode: "environment" };
    let state: Camera["state"] = "live";
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ video: { ...which, width: { ideal: 1920 } } });
      this.track = stream.getVideoTracks()[0];
      if (lens !== this.lens) return this.close();
      this.video.srcObject = stream;
      this.video.play().catch(() => undefined);
      this.torch = (this.track?.getCapabilities?.() as { torch?: boolean })?.torch ? false : undefined;
    } catch (error) {
      const { name } = error as Error;
      const isLensGone = lens && NO_SUCH_LENS.includes(name);
      if (isLensGone) this.lens = "";
      state = isLensGone ? "opening" : PASSING.includes(name) ? "busy" : "refused";
    }
    const devices = (await navigator.mediaDevices?.enumerateDevices().catch(() => [])) ?? [];
    this.lenses = devices
      .filter(({ kind, deviceId }) => kind === "videoinput" && deviceId)
      .map(({ deviceId }) => deviceId);
    this.become(state);
  }
}

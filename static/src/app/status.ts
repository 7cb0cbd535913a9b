// How the open app stands, and the way to have it drawn again.
export const status = { started: false, read: false, showsReadiness: false, saving: "fine" as "fine" | "slow" | "failed", notice: "" };

export const redraw = (): boolean => dispatchEvent(new Event("redraw"));

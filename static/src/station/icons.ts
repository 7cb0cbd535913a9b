// `<app-icon name="...">`, for pages that Python renders. The words beside an icon carry its meaning.
import { render } from "lit-html";
import {
  BookOpen,
  ChevronRight,
  CircleCheck,
  Clock,
  Flag,
  House,
  Info,
  KeyRound,
  LayoutDashboard,
  MapPin,
  MessageSquareText,
  Monitor,
  NotebookPen,
  Phone,
  Printer,
  Route,
  ScanLine,
  Settings,
  Siren,
  Smartphone,
  Ticket,
  TrainFront,
  TriangleAlert,
  Undo2,
  Users,
  WifiOff,
  Wrench,
} from "lucide-static";
import { icon } from "../widgets/icon";

const ICONS: Record<string, string> = {
  advice: MessageSquareText,
  arrival: Flag,
  bad: TriangleAlert,
  board: LayoutDashboard,
  book: BookOpen,
  clock: Clock,
  desk: Monitor,
  good: CircleCheck,
  help: Wrench,
  home: House,
  incident: Siren,
  next: ChevronRight,
  note: NotebookPen,
  people: Users,
  phone: Smartphone,
  plain: Info,
  print: Printer,
  scan: ScanLine,
  section: Route,
  settings: Settings,
  silent: WifiOff,
  staff: KeyRound,
  station: MapPin,
  telephone: Phone,
  ticket: Ticket,
  train: TrainFront,
  undo: Undo2,
  warn: TriangleAlert,
};

// A desk draws a whole page after each entry, and copying a node is quicker than rendering it again.
const drawn = new Map<string, Element | null>();

function copyOf(svg: string): Node | string {
  if (!drawn.has(svg)) {
    const holder = document.createElement("span");
    render(icon(svg), holder);
    drawn.set(svg, holder.firstElementChild);
  }
  return drawn.get(svg)?.cloneNode(true) ?? "";
}

class AppIcon extends HTMLElement {
  connectedCallback(): void {
    const svg = ICONS[this.getAttribute("name") ?? ""];
    if (svg) this.replaceChildren(copyOf(svg));
  }
}

if (!customElements.get("app-icon")) customElements.define("app-icon", AppIcon);

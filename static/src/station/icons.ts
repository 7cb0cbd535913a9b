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

class AppIcon extends HTMLElement {
  connectedCallback(): void {
    const svg = ICONS[this.getAttribute("name") ?? ""];
    if (svg) render(icon(svg), this);
  }
}

if (!customElements.get("app-icon")) customElements.define("app-icon", AppIcon);

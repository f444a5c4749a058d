// What `thicket explore` puts into the page, for the type checker.

interface View {
  enter?(): void;
  /** Answers the arrow keys; Home and End give an infinite distance. */
  move?(distance: number): void;
}

interface Action {
  terminal: string;
  shift: number | null;
  reduce: number[];
  conflict: boolean;
  items?: number[];
}

interface State {
  accepts: boolean;
  items: { text: string; kernel: boolean; lookaheads?: string[] }[];
  actions: Action[];
  gotos: { symbol: string; state: number }[];
}

/** The output of `thicket tables --format json`. */
interface Tables {
  terminals: string[];
  nonterminals: string[];
  rules: { number: number; text: string; useful: boolean }[];
  sets: { symbol: string; nullable: boolean; first: string[]; follow: string[] }[];
  tables: string;
  state_count: number;
  states: State[];
}

interface Reading {
  children: { node: number; field: string | null }[];
  /** Children that are cut. */
  more: number;
}

interface ForestNode {
  kind: string;
  name: string;
  start: number;
  end: number;
  text?: string;
  readings: Reading[];
  /** Readings before the cut. */
  total: number;
}

/** A node of the forest, and the reading of its parent that leads to it. */
interface Route {
  id: number;
  reading: number;
  from?: Route;
}

/** `node` and `below` are -1 where there is none. */
interface Step {
  action: string;
  node: number;
  below: number;
  state: number;
  level: number;
  start: number;
  end: number;
}

interface Vertex {
  vertex: number;
  name: string;
}

interface Pair {
  source: Vertex;
  target: Vertex;
  length: number;
  /** `edge` is -1 for one that is not drawn. */
  steps: (Vertex & { edge: number; backwards: boolean; label: string })[];
}

interface PageData {
  grammar: string;
  tables: Tables;
  kernelsOnly: boolean;
  drawnStates: number;

  input?: string;
  text?: string;
  textLength?: number;
  errors?: string;
  steps?: Step[];
  moreSteps?: boolean;
  trees?: string;
  forest?: ForestNode[];

  pairs?: Pair[];
  pairCount?: number;
  edgeCount?: number;
  drawnEdges?: number;
}

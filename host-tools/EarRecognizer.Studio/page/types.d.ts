// What the server sends; see docs/studio.md.

interface BoardWord { word: string; code: number; isMotion: boolean }

interface Phrase { word: number; pattern: string; nextMode: string | null }

interface BoardGrammar { modes: { name: string; phrases: Phrase[] | null }[]; words: string[] }

interface Board {
  port: string;
  isVirtual: boolean;
  modelName: string;
  modelCrc: number;
  words: BoardWord[];
  stopCode: number;
  threshold: number | null;
  modelThreshold: number;
  mode: "run" | "sampling" | "transfer" | "gone";
  isAsleep: boolean;
  wakeWord: string | null;
  grammar: BoardGrammar | null;
  grammarMode: number;
  amountWarning: string | null;
  problem: string | null;
}

interface Take { id: string; speaker: string; written: string }

interface Word { word: string; code: number; isMotion: boolean; isTyped: boolean; isKept: boolean; isTrained: boolean; isOfNumbers: boolean; takeCount: number; takes: Take[] }

interface Basis { name: string; words: string[] }

interface Place { line: number; column: number }

interface Grammar { revision: string; mistake: (Place & { fault: string }) | null; modes: string[]; commands: number; remarks: string[] }

interface WordTurn { word: string; takes: number }

interface Recording extends WordTurn { speaker: string; fromBrowser: boolean; replaces: string | null; then: WordTurn[]; awaitsPause: boolean; awaited: number; isEnding: boolean }

interface Limits { leastWords: number; leastTakes: number; usualTakes: number; mostTakes: number; mostImportBytes: number; codes: number[] }

interface LessonReport { words: string[]; takes: number; bytes: number; advice: string[]; confusion: number[][] | null; untested: string[]; runsOnStock: boolean; isExamined: boolean; hasGrammar: boolean }

interface TakePicture { seconds: number; swings: number[]; start: number; end: number; featuresQ6: number[][]; flaw: string | null; takeCount: number; parts: TakePicture[] }

interface Heard { id: number; word: string | null; text: string | null; why: string | null; hasSound: boolean; takeOf: string | null }

interface Rejection { reason: string | null; rival: string | null; why: string | null; isMendedByTakes: boolean }

interface Said { text: string | null; amount: number | null; mode: string | null; tags: Record<string, string> | null }

interface State {
  board: Board;
  models: { name: string; crc: number; fitsBoard: boolean }[];
  folder: string;
  words: Word[];
  others: { takeCount: number; takes: Take[] };
  demoWords: string[];
  recording: Recording | null;
  job: "train" | "flash" | null;
  report: LessonReport | null;
  limits: Limits;
  stopCode: number;
  from: string | null;
  bases: Basis[];
  grammar: Grammar | null;
  language: string;
  method: string;
  taskWarnings: string[];
  folderWarnings: string[];
  isModelOutdated: boolean;
  isBoardOutdated: boolean;
  problem: string | null;
}

interface LiveEvents {
  state: State;
  progress: { job: "train" | "flash"; share: number };
  notice: { message: string };
  sound: { hop: number; swing: number; inWord: boolean; leds: number };
  frame: { index: number; featuresQ6: number[]; costsQ8: number[] };
  result: { startHop: number; endHop: number; frames: number; bestWord: number; isAccepted: boolean; wasSent: boolean; code: number; confidence: number; costsQ8: number[]; onlyChangesMode: boolean; problem: string | null } & Said & Rejection;
  heard: { utterances: Heard[] };
  code: { code: number; reason: string; word: string | null; amount: number | null };
  robot: { x: number; y: number; heading: number; isMoving: boolean };
}

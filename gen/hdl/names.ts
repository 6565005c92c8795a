import { report } from "./diagnostics.ts";
import type { Draft } from "./draft.ts";
import { isUnusedName } from "./unused.ts";

/** SystemVerilog's keywords, which include Verilog's, and the few further words that simulators keep. */
const KEYWORDS = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
  highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
  inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority process
  program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc
  randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
  rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal
  showcancelled signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0
  supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use
  uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal
  xnor xor`.split(/\s+/),
);

/** SystemVerilog's built-in package. A name may hide it, but Verilator warns. */
const BUILT_IN_PACKAGE = "std";

const LONGEST_MODULE_NAME = 250;

/** Words of C++, its library and SystemC. Verilator warns of a port that has one as its name. */
const CPP_WORDS = new Set(
  `abort alignas alignof and_eq asm atomic_cancel atomic_commit atomic_noexcept auto bit_vector bitand bitor catch cdecl
  char char8_t char16_t char32_t co_await co_return co_yield compl complex concept const_cast const_iterator consteval
  constexpr constinit decltype delete deque double dynamic_cast explicit false far float friend goto huge inline
  interrupt iterator list long map multimap multiset mutable namespace near noexcept not_eq nullptr operator or_eq
  override pascal priority_queue private public queue reference register reinterpret_cast requires sc_clock sc_in
  sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set short sizeof stack static_assert static_cast switch
  synchronized template thread_local throw transaction_safe transaction_safe_dynamic true try type_info typeid typename
  uint8_t uint16_t uint32_t using vector volatile wchar_t xor_eq`.split(/\s+/),
);

export function isCppWord(name: string): boolean {
  return CPP_WORDS.has(name);
}

/** The standard lets a tool stop at 1,024 characters, and a name may yet get a suffix. */
export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w{0,899}$/.test(name);
}

/** Why a name cannot stand in Verilog as it is, if it cannot. */
export function nameFault(name: string): string | undefined {
  if (!isIdentifier(name)) return `name ${JSON.stringify(name)} is not an identifier`;
  return KEYWORDS.has(name) ? `name ${name} is a Verilog or SystemVerilog keyword` : undefined;
}

export function moduleNameFault(name: string): string | undefined {
  return name.length > LONGEST_MODULE_NAME ? `name ${name} is too long for a file` : nameFault(name);
}

/** A port must keep its name exactly. Inner names only have to be identifiers: the namespace makes them unique. */
export function reportBadNames({ declarations, statements }: Draft): void {
  const ports = new Set<string>();
  const named = statements.filter((statement) => statement.kind === "memory" || statement.kind === "instance");
  for (const { name, site } of [...declarations, ...named]) {
    if (!isIdentifier(name)) report(`${nameFault(name)}`, site);
  }
  for (const { name, site, direction, role } of declarations) {
    if (!direction && !role && name !== "clk" && name !== "rst") continue;
    if (KEYWORDS.has(name)) report(`port ${nameFault(name)}`, site);
    if (ports.has(name)) report(`name clash: there are two ports ${name}`, site);
    ports.add(name);
  }
}

export class Namespace {
  readonly #taken: Set<string>;
  /** In lower case, and without the constants. Verilator warns of two other names that differ only by case. */
  readonly #spellings: Set<string>;
  readonly #outer: Namespace | undefined;
  /** The names inside functions. Functions may share them, but each would hide a module's name that was the same. */
  readonly #inner = new Set<string>();
  readonly #global: readonly string[];
  readonly #counts = new Map<string, number>();

  /** `global` are the top module's name and ports, which Verilator takes any function or its variables to hide. */
  constructor(taken: Iterable<string>, global: readonly string[], outer?: Namespace) {
    this.#global = global;
    this.#taken = new Set(taken);
    this.#spellings = new Set([...this.#taken].map((name) => name.toLowerCase()));
    this.#outer = outer;
  }

  /** For a function's own name. */
  claimForFunction(wanted: string): string {
    return this.claim(wanted, new Namespace(this.#global, []));
  }

  /** For the inside of a function. */
  inner(): Namespace {
    return new Namespace(this.#global, [], this);
  }

  has(name: string): boolean {
    return this.#taken.has(name) || (this.#outer ? this.#outer.#taken : this.#inner).has(name);
  }

  /** `wanted`, or the first of `wanted_2`, `wanted_3` and so on that is free, and not in `avoided` either. */
  claim(wanted: string, avoided?: Namespace): string {
    const name = this.#take(wanted, (name) => this.#spellings.has(name.toLowerCase()) || avoided?.has(name) === true);
    this.#spellings.add(name.toLowerCase());
    return name;
  }

  /** The same, but the constant `IDLE` may stand beside the signal `idle`. */
  claimForConstant(wanted: string): string {
    return this.#take(wanted, () => false);
  }

  #take(wanted: string, isBarred: (name: string) => boolean): string {
    let name = KEYWORDS.has(wanted) || wanted === BUILT_IN_PACKAGE ? `${wanted}_` : wanted;
    let count = this.#counts.get(wanted) ?? 1;
    while (this.has(name) || isUnusedName(name) || isBarred(name)) name = `${wanted}_${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(name);
    if (this.#outer) this.#outer.#inner.add(name);
    return name;
  }
}

// Straight-line code for frequent commands. It passes what is plainly valid, and leaves every verdict to the tables.
import { isBehindPointer, type Check } from "./check";
import type { OwnerPlan, Plan } from "./plan";
import { needsOf, rowsOf, type Rows } from "./tables";

/** Rare enough, even under a frequent command, to leave to the tables. */
const RARE_STRUCTS = ["VkAllocationCallbacks"];

/** A function for one struct or command. */
export interface Routine {
  name: string;
  cType: string;
  /** Null for what has none. */
  sType: string | null;
  statements: string[];
}

export class StraightLine {
  /** Each after those that it calls. */
  readonly structs = new Map<string, Routine>();
  private readonly rows: Map<OwnerPlan, Rows>;

  constructor(private readonly plan: Plan) {
    this.rows = rowsOf(plan);
  }

  command(name: string): Routine {
    const owner = this.plan.of(name);
    const routine = this.routine(owner);
    const { command, checks } = owner;
    const setting = `walk.checkSetting(kSettings[${this.rows.get(owner)?.setting}]);`;
    const { aliases, availability } = this.plan.vk.commands[name] ?? {};
    const mayBeOff = availability !== "VK_VERSION_1_0" || aliases?.length !== 0;
    const whole = [
      ...(mayBeOff ? ["walk.checkEnabled();"] : []),
      ...(command
        ? [`if (!call.commandBuffer().state<Recording>().allows(${needsOf(command)})) [[unlikely]] ${setting}`]
        : []),
    ];
    // A command buffer or queue is claimed before anything reads its state.
    routine.statements.splice(checks[0]?.index === 0 ? 1 : 0, 0, ...whole);
    return routine;
  }

  private routine(plan: OwnerPlan): Routine {
    const { owner, checks, head } = plan;
    const first = this.rows.get(plan)?.firstCheck ?? 0;
    return {
      name: owner.name,
      cType: owner.cType,
      sType: head?.sType ?? null,
      statements: checks.map((check, number) => this.statement(check, `kChecks[${first + number}]`)),
    };
  }

  private statement(check: Check, row: string): string {
    const { field, traits } = check;
    const byTable = `walk.check(place, ${row});`;
    const member = `s.${field.name}`;
    const isPlain = ["value", "pointer", "array"].includes(field.shape) && !field.length?.expression.includes("?");
    if (!isPlain || traits.includes("NeedsElements") || (traits.includes("Output") && check.test !== "Nothing")) {
      return byTable;
    }
    const [element, index] = { array: [`${member}[i]`, "i"], pointer: [`*${member}`] }[field.shape as string] ?? [
      member,
    ];
    let code = this.element(check, row, element ?? member, index ?? "Place::kNoIndex");
    if (isBehindPointer(field)) {
      const count = field.length?.expression;
      if (count && code) code = `for (uint32_t i = 0; i < ${count}; ++i) ${code}`;
      const isWrong = traits.includes("MayBeNull") ? ` if (${member} != nullptr)` : "";
      code = `if (isPlausible(${member})) { ${code} } else${isWrong} ${byTable}`;
      if (count) code = `if (${count} != 0) { ${code} }`;
    }
    return field.isRead === true ? code : `if (walk.trustsPointers() && (${field.isRead})) { ${code} }`;
  }

  private element(check: Check, row: string, value: string, index: string): string {
    const { test, field, operand, otherSite, access, traits } = check;
    const byTable = `walk.checkElement(place, ${row}, ${index}, &${value});`;
    const unless = (isValid: string): string => `if (!(${isValid})) [[unlikely]] ${byTable}`;
    const values = this.plan.valueSets.all[operand];
    switch (test) {
      case "Nothing":
        return "";
      case "NotZero":
        return unless(`isSet(${value})`);
      case "Enum":
        return `if (static_cast<uint32_t>(${value}) >= ${values?.denseCount}U) ${byTable}`;
      case "Flags":
        return unless(`(${value} & ~walk.api.bitsOf(${operand})) == 0${otherSite ? ` && ${value} != 0` : ""}`);
      case "Handle": {
        if (operand !== 0) return byTable;
        const isNull = traits.includes("MayBeZero") ? ` || !isSet(${value})` : "";
        return unless(`walk.use(${value}, threading::Access::${access}) != nullptr${isNull}`);
      }
      case "Struct": {
        const name = field.element.name ?? "";
        if (RARE_STRUCTS.includes(name)) return byTable;
        if (!this.structs.has(name)) this.structs.set(name, this.routine(this.plan.of(name)));
        return `visit(walk, Place(place, ${check.index}, ${index}, StructId::${name}, &${value}), ${value});`;
      }
      default:
        return byTable;
    }
  }
}

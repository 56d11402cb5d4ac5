import type { Condition } from "@vkstrata/registry";
import { allOf, anyOf, negate, type Test } from "./expressions";
import { lengthOf } from "./lengths";
import type { Owner, ReleaseNames } from "./release-names";

/** What a condition is about, and the C++ that names it. An element of an array of plain values has no owner. */
export interface Subject {
  owner: Owner | undefined;
  variable: string;
}

/** A named condition, as a C++ function of `s` and `context`. */
export interface ConditionFunction {
  name: string;
  cType: string;
  test: Test;
}

/** The innermost subject comes first. */
type Subjects = [Subject, ...Subject[]];

/** Lowers the conditions of errata to C++ expressions over a struct and its `context`. */
export class ConditionCompiler {
  /** By name and type. Each comes after those that it calls. */
  readonly functions = new Map<string, ConditionFunction>();

  constructor(private readonly names: ReleaseNames) {}

  compile(condition: Condition, subjects: Subjects): Test {
    switch (condition.kind) {
      case "all":
        return allOf(condition.terms.map((term) => this.compile(term, subjects)));
      case "any":
        return anyOf(condition.terms.map((term) => this.compile(term, subjects)));
      case "not":
        return negate(this.compile(condition.term, subjects));
      case "isSet":
        return this.testValues([condition.member], subjects, (value) => `isSet(${value})`);
      case "oneOf": {
        const values = condition.values.flatMap((v) => (typeof v === "number" ? v : (this.names.resolve(v) ?? [])));
        return this.testValues([condition.member], subjects, (value) => anyOf(values.map((v) => `${value} == ${v}`)));
      }
      case "hasBit": {
        const bit = this.names.resolve(condition.bit);
        return !!bit && this.testValues([condition.member], subjects, (value) => `isSet(${value} & ${bit})`);
      }
      case "some":
        return this.some(condition.member, condition.term, subjects);
      case "chained":
      case "within":
        return this.related(condition.kind, condition.owner, condition.term, subjects);
      case "secondary":
        return "context.secondaryCommandBuffer";
      case "fact":
        return this.testValues(
          condition.members,
          subjects,
          (values) => `context.objects && context.objects->${condition.name}(${values})`,
        );
      case "named":
        return this.call(condition.name, condition.term, subjects[0]);
    }
  }

  /** Gives `test` the members as C++, with commas between them. False if the release lacks one. */
  private testValues(members: string[], subjects: Subjects, test: (values: string) => Test): Test {
    const values = members.map((path) => {
      if (path === "*") return subjects[0].variable;
      const [name = "", outer] = path.split(".").reverse();
      const subject = outer ? subjects.find(({ owner }) => owner?.name === this.names.resolve(outer)) : subjects[0];
      if (!subject) throw new Error(`An erratum reads ${path} outside a ${outer}`);
      return this.names.member(subject.owner, name) && `${subject.variable}.${name}`;
    });
    return !values.includes(undefined) && test(values.join(", "));
  }

  private some(name: string, term: Condition, subjects: Subjects): Test {
    const [{ owner, variable }] = subjects;
    const member = this.names.member(owner, name);
    if (!owner || !member) return false;
    const [outer, inner] = member.pointerLevels;
    const count = outer?.length ? lengthOf(owner, outer.length, variable).expression : "1";
    const helper = inner ? "anyPointee" : "anyElement";
    return this.forEach(`${helper}(${variable}.${name}, ${count}`, this.names.owner(member.type), term, subjects);
  }

  private related(relation: "chained" | "within", name: string, term: Condition, subjects: Subjects): Test {
    const owner = this.names.owner(name);
    if (!owner) return false;
    const pointer =
      relation === "within"
        ? `context.enclosing<${owner.cType}>()`
        : `findInChain<${owner.cType}>(${subjects[0].variable}.pNext)`;
    const unconditional = term.kind === "all" && term.terms.length === 0;
    return unconditional ? `isSet(${pointer})` : this.forEach(`holds(${pointer}`, owner, term, subjects);
  }

  /** Completes a call of a helper with the term, as a lambda over a new subject. */
  private forEach(call: string, owner: Owner | undefined, term: Condition, subjects: Subjects): Test {
    const variable = `s${subjects.length}`;
    const test = this.compile(term, [{ owner, variable }, ...subjects]);
    return test !== false && `${call}, [&](const auto& ${variable}) { return ${test}; })`;
  }

  private call(name: string, term: Condition, { owner, variable }: Subject): Test {
    if (!owner) throw new Error(`The condition ${name} needs a struct as its subject`);
    const key = `${name} ${owner.name}`;
    const test = this.functions.get(key)?.test ?? this.compile(term, [{ owner, variable: "s" }]);
    if (typeof test === "boolean") return test;
    this.functions.set(key, { name, cType: owner.cType, test });
    return `${name}(${variable}, context)`;
  }
}

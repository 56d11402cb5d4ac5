import { formatCount } from "@vkstrata/analysis/wording";
import { type ComponentChildren, Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";

const PAGE_SIZE = 100;

interface CardProps {
  id: string;
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ id, title, tools, children }: CardProps): VNode {
  return (
    <section id={id} class="card" aria-labelledby={`${id}-title`} tabIndex={-1}>
      <div class="card-head">
        <h2 id={`${id}-title`}>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** Scrolls to a card, and takes the keyboard there. */
export function jumpTo(id: string): void {
  const card = document.getElementById(id);
  card?.scrollIntoView();
  card?.focus({ preventScroll: true });
}

export function Badge({ kind }: { kind: string }): VNode {
  return (
    <span class="badge" data-kind={kind}>
      {kind.replace("_", " ")}
    </span>
  );
}

export type FactRow = readonly [name: string, value: ComponentChildren];

/** Names and values. Those without a value are left out. */
export function Facts({ facts }: { facts: readonly FactRow[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value === 0 || Boolean(value))
        .map(([name, value], index) => (
          <div key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** The start of a long list, and a button that shows more of it. */
export function usePaged<Item>(items: readonly Item[], size = PAGE_SIZE): [Item[], VNode] {
  const [count, setCount] = useState(size);
  const hidden = items.length - count;
  const more = (
    <button class="more" onClick={() => setCount(count + 5 * size)}>
      Show more ({formatCount(hidden)} left)
    </button>
  );
  return [items.slice(0, count), hidden > 0 ? more : <Fragment />];
}

import { describeCoverage, describeTallies, escapeControls, formatCount } from "@vkstrata/analysis/wording";
import type { CoverageListing, CoverageReport, CoverageRow } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Card, usePaged } from "./parts";

const ROWS_AT_FIRST = 1000;

export function Coverage({ coverage }: { coverage: CoverageReport }): VNode {
  const [query, setQuery] = useState("");
  const matching = coverage.listings.filter(({ name }) => name.toLowerCase().includes(query.trim().toLowerCase()));
  const [shown, more] = usePaged(matching, 30);
  const search = (
    <input
      type="search"
      aria-label="Filter files and shaders"
      placeholder="Filter files and shaders"
      value={query}
      onInput={(event) => setQuery(event.currentTarget.value)}
    />
  );
  return (
    <Card id="coverage" title="Coverage" tools={coverage.listings.length > 1 && search}>
      <p class="muted">Over all captures: {describeCoverage(coverage.totals)}.</p>
      {coverage.leftOut.map((note) => (
        <p key={note} class="note">
          {note}
        </p>
      ))}
      {shown.map((listing) => (
        <Listing key={listing.name} listing={listing} startsOpen={listing === coverage.listings[0]} />
      ))}
      {more}
    </Card>
  );
}

function Listing({ listing, startsOpen }: { listing: CoverageListing; startsOpen: boolean }): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const { name, tallies } = listing;
  const { hit, total } = tallies.lines ?? tallies.blocks ?? { hit: 0, total: 1 };
  return (
    <details class="listing" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span class="listing-head">
          <code>{escapeControls(name)}</code>
          <span class="muted small">{describeTallies(tallies)}</span>
          <span class="meter">
            <span style={{ width: `${(100 * hit) / total}%` }} />
          </span>
        </span>
      </summary>
      {isOpen && <Rows listing={listing} />}
    </details>
  );
}

function Rows({ listing: { rows, unit } }: { listing: CoverageListing }): VNode {
  const [shown, more] = usePaged(rows, ROWS_AT_FIRST);
  if (rows.length === 0) return <p class="muted">Left out for size.</p>;
  return (
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th class="number">{unit}</th>
            <th class="number">Ran</th>
            <th class="number">Branch ways</th>
            <th>{rows.some(({ text }) => text !== "") && "Source"}</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((row, index) => (
            <tr key={index} data-covered={stateOf(row)}>
              <td class="number muted">{row.number}</td>
              <td class="number">{row.count !== undefined && formatCount(row.count)}</td>
              <td class="number">
                {row.branches?.map((ways, branch) => (
                  <div key={branch}>{ways.map(formatCount).join(" / ")}</div>
                ))}
              </td>
              <td>
                <code>{row.text.split("\t").map(escapeControls).join("\t")}</code>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

function stateOf({ count, branches = [] }: CoverageRow): "no" | "partly" | "yes" | undefined {
  if (count === undefined) return undefined;
  if (count === 0) return "no";
  return branches.flat().includes(0) ? "partly" : "yes";
}

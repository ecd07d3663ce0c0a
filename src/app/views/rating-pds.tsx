import { SETTING_NAMES } from "../../format/model-names.js";
import { counted } from "../../format/numbers.js";
import { entryOf } from "../state/files.js";
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { ratingKey } from "../words/meanings.js";
import { compareRatings, inventedPd } from "../words/rating-scale.js";
import { Card, FileButton } from "./controls.js";
import { NumberField, PERCENT } from "./number-field.js";

const STOPS = [-4, -3, -2, -1]
  .flatMap((power) => [1, 1.5, 2, 3, 4, 5, 7].map((digits) => Number(`${digits}e${power}`)))
  .concat(1);

/** A column with more values is likely to be something else. */
const MOST_RATINGS = 100;

export function RatingPds({ workspace, desk }: { workspace: Workspace; desk: Desk }) {
  const { pds, inventedPds } = workspace.settings;
  const ratings = desk.ratings.toSorted((a, b) => compareRatings(a.rating, b.rating));
  const pdOf = (rating: string) => entryOf(pds, ratingKey(rating));
  const fillable = ratings.filter(
    ({ rating }) => pdOf(rating) === undefined && inventedPd(rating) !== undefined,
  );

  function give(changes: [rating: string, pd: number | undefined][], areInvented: boolean) {
    const keys = changes.map(([rating]) => ratingKey(rating));
    const own = changes.flatMap(([, pd], place) => (pd === undefined ? [] : [[keys[place], pd] as const]));
    workspace.change({
      pds: Object.fromEntries([...Object.entries(pds).filter(([key]) => !keys.includes(key)), ...own]),
      inventedPds: [...inventedPds.filter((key) => !keys.includes(key)), ...(areInvented ? keys : [])],
    });
  }

  if (ratings.length === 0) return null;
  return (
    <Card title={SETTING_NAMES.pdByRating} class={desk.lacksPds ? "asked" : undefined}>
      <p>These ratings stand in place of PDs. Give each its probability of default within a year.</p>
      <div class="buttons">
        <FileButton onFiles={(files) => workspace.openFiles(files, "pdByRating")}>
          Load a table of PDs
        </FileButton>
        <button
          type="button"
          aria-disabled={fillable.length === 0}
          onClick={() =>
            give(
              fillable.map(({ rating }) => [rating, inventedPd(rating)]),
              true,
            )
          }
        >
          Fill the gaps with invented PDs
        </button>
      </div>
      {ratings.length > MOST_RATINGS ? (
        <p class="wrong">
          The column has {counted(ratings.length, "rating")}. Load a table for so many, or choose “Rating”
          over another column.
        </p>
      ) : (
        <div class="fields ratings">
          {ratings.map(({ rating, rows }) => (
            <NumberField
              key={rating}
              label={`PD of ${rating}`}
              hint={counted(rows, "row") + (inventedPds.includes(ratingKey(rating)) ? " · invented" : "")}
              kind={PERCENT}
              stops={STOPS}
              value={pdOf(rating)}
              onChange={(pd) => give([[rating, pd]], false)}
            />
          ))}
        </div>
      )}
    </Card>
  );
}

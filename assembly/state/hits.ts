// Hands a matcher's hits to whoever is matching. A direct call is faster than one through a table.

import { addToActionSets } from "./action-hits";
import { takeMappingHits } from "./mappings";
import { addHeldGrants } from "./matching-grants";

export const FOR_INDEX: u32 = 0;
export const FOR_USER: u32 = 1;
export const FOR_ACTION: u32 = 2;

let purpose: u32 = FOR_INDEX;

export function matchFor(newPurpose: u32): void {
  purpose = newPurpose;
}

export function takeHits(hits: u32): void {
  if (purpose === FOR_INDEX) addHeldGrants(hits);
  else if (purpose === FOR_USER) inline.always(takeMappingHits(hits));
  else addToActionSets(hits);
}

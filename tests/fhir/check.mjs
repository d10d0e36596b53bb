// Usage: node check.mjs FILE...
// Checks each FHIR resource, and those in each Bundle, against R4 and the profiles that it claims.
// Prints each fault, and exits 1 if there is one.
import { readFileSync } from "node:fs";

import { indexStructureDefinitionBundle, validateResource } from "@medplum/core";
import { readJson } from "@medplum/definitions";

indexStructureDefinitionBundle(readJson("fhir/r4/profiles-types.json"));
indexStructureDefinitionBundle(readJson("fhir/r4/profiles-resources.json"));
const profiles = new Map(
  readJson("fhir/r4/profiles-others.json").entry.map(({ resource }) => [resource.url, resource]),
);

const PROFILE = "http://hl7.org/fhir/StructureDefinition/";
const VITALS = new Map([
  ["2708-6", { profile: PROFILE + "oxygensat", unit: "%" }],
  ["8867-4", { profile: PROFILE + "heartrate", unit: "/min" }],
]);
const STATUSES = ["preliminary", "final", "amended", "corrected"];

function* profileFaults(resource, profile) {
  try {
    const issues = validateResource(resource, { profile });
    yield* issues.filter((issue) => issue.severity === "error").map((issue) => issue.details.text);
  } catch (error) {
    yield error.message;
  }
}

// Medplum checks none of these.
function* vitalSignFaults(observation) {
  const vital = observation.code?.coding?.map(({ code }) => VITALS.get(code)).find(Boolean);
  if (!vital) return yield "no LOINC code of a vital sign";
  if (!observation.meta?.profile?.includes(vital.profile)) yield "its profile is not claimed";
  yield* profileFaults(observation, profiles.get(vital.profile));
  if (!STATUSES.includes(observation.status)) yield "bad status";
  if (!/T.*(Z|[+-]\d\d:\d\d)$/.test(observation.effectiveDateTime)) yield "no time zone";
  const quantity = observation.valueQuantity;
  if (!quantity === !observation.dataAbsentReason) yield "needs either a value or a reason";
  if (quantity && (quantity.code !== vital.unit || quantity.system !== "http://unitsofmeasure.org")) {
    yield "bad unit";
  }
}

function* faults(resource) {
  yield* profileFaults(resource, undefined);
  if (resource.resourceType === "Observation") yield* vitalSignFaults(resource);
  for (const entry of resource.entry ?? []) yield* faults(entry.resource);
}

for (const file of process.argv.slice(2)) {
  for (const fault of faults(JSON.parse(readFileSync(file, "utf8")))) {
    console.log(`${file}: ${fault}`);
    process.exitCode = 1;
  }
}

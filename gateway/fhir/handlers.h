#ifndef OXIWARD_GATEWAY_FHIR_HANDLERS_H_
#define OXIWARD_GATEWAY_FHIR_HANDLERS_H_

// What the routes under /fhir do. docs/fhir.md is the contract.

#include "gateway/api/route.h"

namespace oxiward::gateway::fhir {

Outcome GetMetadata(const Call& call);
Outcome SearchPatients(const Call& call);
Outcome ReadPatient(const Call& call);
Outcome SearchObservations(const Call& call);
Outcome ReadObservation(const Call& call);

}  // namespace oxiward::gateway::fhir

#endif  // OXIWARD_GATEWAY_FHIR_HANDLERS_H_

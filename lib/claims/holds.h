// Decides whether every valid document of a schema satisfies a claim.
#pragma once

#include "claims/syntax.h"
#include "xpath/queries.h"

namespace hedge::claims {

// A "no" comes with a document that is valid and in which the claim has been evaluated to false.
// Warnings tell of names that the schema does not declare.
xpath::Answer holds(const schema::Schema& schema, const Claim& claim,
                    const compare::Options& options, Budget& budget);

}  // namespace hedge::claims

// Decides whether every valid document of a schema satisfies a claim.
#pragma once

#include "claims/syntax.h"
#include "xpath/queries.h"

namespace hedge::claims {

// A "no" comes with a document that is valid and in which the claim has been evaluated to false.
// An element name with no namespace given takes that of the schema's declarations, if they agree.
// Warnings tell of names that the schema does not declare.
xpath::Answer holds(const schema::Schema& schema, Claim claim, const compare::Options& options,
                    Budget& budget);

}  // namespace hedge::claims

// Finds a smallest valid document that an observer accepts.
//
// A goal pairs a place in a content model with a state of the observer. The goals that the document
// node leads to, and the ways to meet each, form a Horn system whose cheapest derivation is the
// document. Large counters and interleaves are unrolled only when nothing less settles the matter.
#pragma once

#include "xpath/hunt.h"
#include "xpath/observer.h"

namespace hedge::xpath {

// The observer accepts every document that passes the check, and sees no more than `interests`.
Outcome find_document(ValidDocuments& documents, Observer& observer, const Interests& interests,
                      Hunt::Check check);

}  // namespace hedge::xpath

"""Regular languages: expressions, closure operations, morphisms, classes of words, and proofs."""

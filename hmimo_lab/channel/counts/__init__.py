"""Mode counts of the flat band that need no large eigenproblem: an estimate, and a bound."""

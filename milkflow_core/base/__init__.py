"""How a tool is declared: units, kinds of input, results, and sentences with figures."""

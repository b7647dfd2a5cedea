"""The paper's transversal trees."""

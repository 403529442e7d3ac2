"""The paper's checkable statements, each with a criterion and a verdict."""

"""The one colour of each link state, in every figure and picture."""

LINK_COLORS = {"idle": "#7F7F7F", "unsaturated": "#0072B2", "saturated": "#D55E00"}

"""Planning, replanning and negotiation, stage by stage."""

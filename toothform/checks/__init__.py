"""Proof that nothing collides: the swept clearance in 2D, and meshes in 3D."""

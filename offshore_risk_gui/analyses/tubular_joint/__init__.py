"""Stress concentration factors and hot-spot stresses of tubular joints."""

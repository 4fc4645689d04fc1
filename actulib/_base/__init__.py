"""What every part needs, and that is not actuarial: checks, arrays, integrals, and messages in two languages."""

"""Made-up organisations, to try the product on."""

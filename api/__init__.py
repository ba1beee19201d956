"""Every container route worth considering on cost, carbon and reliability."""

"""Branches whose claims, and perhaps premiums, follow one vector autoregression."""

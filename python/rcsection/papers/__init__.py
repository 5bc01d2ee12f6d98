"""The methods of four papers, a module for each. Import the one you need."""

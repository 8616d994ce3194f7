// Loads the library into a notebook. The `setup` and `run` commands put it in bin/.
// If it is not there yet, the compiler's error starts with the text of this #line.
#line 1 "LatticeNotebooks is not set up. In a clone, run `dotnet run -c Release --project src/LatticeNotebooks.Cli -- setup`; with the installed tool, `lattice-notebooks setup`. Then restart the kernel. "
#r "bin/LatticeNotebooks.Interactive.dll"
#line default
#r "bin/LatticeNotebooks.dll"
#r "bin/MathNet.Numerics.dll"
#r "bin/Microsoft.Data.Analysis.dll"
#r "bin/Microsoft.ML.DataView.dll"

LatticeNotebooks.Interactive.Notebook.Initialize();

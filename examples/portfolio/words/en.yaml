area: Area
place: Place
printAll: Print all projects, or save them as a PDF
year: Year

area: Fläche
place: Ort
printAll: Alle Projekte drucken oder als PDF speichern
year: Jahr

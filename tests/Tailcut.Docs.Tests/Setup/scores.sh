header=instance,seed,cost,unit,status,call,version,score,goal,trace
printf '%s\n' $header a,1,1,seconds,solved,c,1,{88..95},max, > pnr.csv
printf '%s\n' $header a,1,4,seconds,cutoff,c,1,{10..17},min,0.1=30 > tsp.csv
